// The zones of a budget: reaches of a line, polygons, or all of the surveys as one.
import { Refusal } from "../../common/errors.ts";
import { counted, formatNumber } from "../../common/numbers.ts";
import type { Field, Geometry, LayerFeature } from "../../contract/geometry.ts";
import { Ruler } from "../../io/crs/measure.ts";
import { polygonsOf, rectangleOf } from "../../math/geometry/geometry.ts";
import { cellAreaOf, cellIndexer, EPSILON, extentOf, type Grid } from "../../math/grid/grid.ts";
import { boundsOf, gridOfWindow, overlapOf, wholeOf } from "../../math/grid/grid.ts";
import { windowToSample } from "../../math/grid/sampling.ts";
import { polygonize } from "../../math/grid/polygonize.ts";
import { ShapeCells, shapeFinder } from "../../math/grid/shape-cells.ts";
import { countBelow } from "../../math/search.ts";
import { vectorInput, type VectorInput } from "../../sdk/inputs/vector.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import type { ChangeBlock, ChangeBudget } from "../geo/index.ts";
import { lineParams, type LineInput } from "./line-input.ts";
import { STATION_SLACK } from "./methods/river-line.ts";

export const zoneParams = {
  ...lineParams("before", {
    help: "A line along the river, drawn downstream, by which it is cut into reaches. With no line and no zones, all is one zone.",
    optional: true,
  }),
  reachLength: p.number({
    label: "Length of a reach",
    help: "Measured along the line from its start. The last reach may be shorter.",
    unit: "map units",
    above: 0,
    optional: true,
  }),
  width: p.number({
    label: "Width of the corridor",
    help: "The full width about the line within which change counts. It should take in both banks of both surveys. Clear it for no limit.",
    unit: "map units",
    above: 0,
    optional: true,
  }),
  breaks: p.list(p.number({ label: "Station", unit: "map units" }), {
    label: "Ends of the reaches",
    help: "Rising stations, from the start of the first reach to the end of the last, in place of one length.",
    minLength: 2,
    optional: true,
    advanced: true,
  }),
  zones: vectorInput({
    label: "Zones",
    help: "Polygons, such as bars and pools, in place of a line. Each gets a row, with its attributes.",
    geometry: "polygon",
    only: "polygon",
    needs: { with: "before" },
    optional: true,
    advanced: true,
  }),
};

export interface Zone {
  budget: ChangeBudget;
  geometry: Geometry | null;
  /** The share of its polygon, or of its stretch of the line, that has values in both surveys. */
  covered: number;
  attributes?: LayerFeature["attributes"];
}

export interface Zoning {
  /** Each cell of any zone, once. */
  union: ChangeBudget;
  /** For reaches: the stations of their ends. */
  breaks?: number[];
  /** For polygons: their own fields. */
  fields?: Field[];
  add(cells: ChangeBlock): void;
  /** After the last block. */
  zones(): Zone[];
}

const MOST_REACHES = 10_000;
/** On a larger grid, the reaches are outlined from every so many of its cells. */
const MOST_OUTLINED_CELLS = 2 ** 22;

function breaksOf(line: LineInput, { reachLength, breaks }: Parsed<typeof zoneParams>): number[] {
  if (breaks && reachLength !== undefined) {
    throw new Refusal(
      'Give either “Length of a reach” ("reachLength") or “Ends of the reaches” ("breaks"), not both.',
      "breaks",
    );
  }
  if (breaks?.some((station, i) => i > 0 && station <= breaks[i - 1])) {
    throw new Refusal(
      'The stations in “Ends of the reaches” ("breaks") must be rising. Sort them, and give each once.',
      "breaks",
    );
  }
  if (breaks) return breaks;
  const each = reachLength ?? line.length;
  const count = Math.max(1, Math.ceil(line.length / each - STATION_SLACK));
  if (count > MOST_REACHES) {
    throw new Refusal(
      `That would cut ${line.name} into ${counted(count, "reach", "reaches")}, and ${formatNumber(MOST_REACHES)} is the most. Make them longer.`,
      "reachLength",
    );
  }
  return [...Array.from({ length: count }, (_, i) => i * each), line.length];
}

function reachZoning(
  line: LineInput,
  breaks: number[],
  width: number,
  grid: Grid,
  newBudget: () => ChangeBudget,
): Zoning {
  const union = newBudget();
  const budgets = breaks.slice(1).map(newBudget);
  const [first, last] = [breaks[0] - EPSILON, breaks[budgets.length] + EPSILON];
  const reachAt = (station: number) =>
    Math.max(0, Math.min(budgets.length, countBelow(breaks, station + EPSILON)) - 1);

  const margin = width + Math.max(0, -first, last - line.length);
  const [west, south, east, north] = boundsOf(line.x, line.y);
  const near =
    width < Infinity &&
    windowToSample(grid, [west - margin, south - margin, east + margin, north + margin]);
  const window = near || wholeOf(grid);
  const stride = Math.ceil(Math.sqrt((window.columns * window.rows) / MOST_OUTLINED_CELLS));
  const [columns, rows] = [window.columns, window.rows].map((count) => Math.ceil(count / stride));
  const reaches = new Float32Array(columns * rows).fill(NaN);

  const cellAt = cellIndexer(grid);
  const probes = Array.from(
    line.stations(Math.max(Math.sqrt(cellAreaOf(grid.transform)), line.length / 1e5)),
  )
    .filter((station) => station >= first && station <= last)
    .map((station) => ({
      reach: reachAt(station),
      cell: cellAt(...line.pointAt(station)),
      isCovered: false,
    }));

  return {
    union,
    breaks,
    add({ block, change, uncertainty }) {
      if (!overlapOf(block, window)) return;
      const { stations } = line.locateCells(grid, block, width / 2);
      for (let row = block.row, i = 0; row < block.row + block.rows; row++) {
        for (let column = block.column; column < block.column + block.columns; column++, i++) {
          if (!(stations[i] >= first && stations[i] <= last)) continue;
          const reach = reachAt(stations[i]);
          budgets[reach].addCell(change[i], uncertainty[i]);
          union.addCell(change[i], uncertainty[i]);
          reaches[
            Math.floor((row - window.row) / stride) * columns +
              Math.floor((column - window.column) / stride)
          ] = reach;
        }
      }
      for (const probe of probes) {
        const column = (probe.cell % grid.columns) - block.column;
        const row = Math.floor(probe.cell / grid.columns) - block.row;
        if (row < 0 || row >= block.rows || column < 0 || column >= block.columns) continue;
        probe.isCovered = !Number.isNaN(change[row * block.columns + column]);
      }
    },
    zones() {
      const t = gridOfWindow(grid, window).transform;
      const transform: Grid["transform"] = [t[0], stride * t[1], 0, t[3], 0, stride * t[5]];
      const found = budgets.map(() => ({ polygons: [] as number[][][][], probes: 0, gaps: 0 }));
      for (const region of polygonize({
        columns,
        rows,
        transform,
        crs: grid.crs,
        values: reaches,
      })) {
        found[region.value].polygons.push(...region.polygons);
      }
      for (const { reach, isCovered } of probes) {
        found[reach].probes++;
        if (!isCovered) found[reach].gaps++;
      }
      return found.map(({ polygons, probes, gaps }, reach) => ({
        budget: budgets[reach],
        geometry: polygons.length > 0 ? { type: "MultiPolygon", coordinates: polygons } : null,
        covered: 1 - gaps / Math.max(1, probes),
      }));
    },
  };
}

function polygonZoning(layer: VectorInput, grid: Grid, newBudget: () => ChangeBudget): Zoning {
  const features = [...layer.features()];
  const union = newBudget();
  const budgets = features.map(newBudget);
  const shapes = features.map(({ geometry }) => new ShapeCells(grid, geometry));
  const near = shapeFinder(shapes);
  return {
    union,
    fields: layer.fields,
    add({ block, change, uncertainty }) {
      // The parts of one zone may overlap, and so may the zones.
      const lastZone = new Int32Array(change.length).fill(-1);
      for (const zone of near(block)) {
        shapes[zone].forEachRun(block, (row, first, last) => {
          const start = (row - block.row) * block.columns - block.column;
          for (let i = start + first; i <= start + last; i++) {
            if (lastZone[i] < 0) union.addCell(change[i], uncertainty[i]);
            if (lastZone[i] !== zone) budgets[zone].addCell(change[i], uncertainty[i]);
            lastZone[i] = zone;
          }
        });
      }
    },
    zones() {
      const ruler = new Ruler(grid.crs);
      return features.map(({ geometry, attributes }, zone) => {
        const area = polygonsOf(geometry).reduce((sum, rings) => sum + ruler.area(rings), 0);
        const budget = budgets[zone];
        const covered = (budget.totals(1, 1).cells * cellAreaOf(grid.transform)) / area;
        return { budget, geometry, attributes, covered };
      });
    },
  };
}

export function zoningOf(
  given: Parsed<typeof zoneParams>,
  grid: Grid,
  newBudget: () => ChangeBudget,
): Zoning {
  const { line, zones, width = Infinity } = given;
  if (line && zones) {
    throw new Refusal(
      'Give either a “River line” ("line") or “Zones” ("zones"), not both.',
      "zones",
    );
  }
  if (line) return reachZoning(line, breaksOf(line, given), width, grid, newBudget);
  const needless = (["reachLength", "breaks", "width"] as const).find(
    (name) => given[name] !== undefined,
  );
  if (needless) {
    throw new Refusal(
      `“${zoneParams[needless].label}” ("${needless}") needs a “River line” ("line"). Give one, or clear this field.`,
      needless,
    );
  }
  if (zones) return polygonZoning(zones, grid, newBudget);
  const union = newBudget();
  return {
    union,
    add({ change, uncertainty }) {
      for (let i = 0; i < change.length; i++) union.addCell(change[i], uncertainty[i]);
    },
    zones: () => [{ budget: union, geometry: rectangleOf(extentOf(grid)), covered: 1 }],
  };
}
