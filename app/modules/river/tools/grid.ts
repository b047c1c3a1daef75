import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { unitText } from "../../../common/length-units.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { stem } from "../../../common/paths.ts";
import type { Crs } from "../../../contract/data.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { RasterWriter } from "../../../io/raster/index.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { triangulate } from "../../../math/geometry/delaunay.ts";
import { percentile, sortedValid, sumOf } from "../../../math/statistics/statistics.ts";
import { sharedScale } from "../../../math/statistics/value-statistics.ts";
import { gridParams } from "../../../sdk/common-params.ts";
import { ownHeights } from "../../../sdk/inputs/heights.ts";
import { pointsInput } from "../../../sdk/inputs/points.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import {
  carryHeights,
  impliedUnitNote,
  POINTS_FIELD,
  pointsCrsParam,
  valueFieldParam,
} from "../../geo/index.ts";
import { proposeCellSize, RASTER_VALUES, rasterResult } from "../../geo/index.ts";
import { readingParams, requestedGrid } from "../../geo/index.ts";
import { corridorCells, corridorExtent, valuesByBlock } from "../corridor-cells.ts";
import { soundingCharts } from "../display/line-charts.ts";
import { lineLayer, lineParams, sameLine, trackOf } from "../line-input.ts";
import { crossErrors, interpolateAt } from "../methods/stream-gridding.ts";
import {
  proposeGroupField,
  readGroups,
  soundingsInCorridor,
  type Soundings,
} from "../soundings.ts";

const METHODS = { linear: "Linear, in triangles", idw: "Inverse distance" };
const idw = { when: { method: ["idw"] }, advanced: true };
const { like: anyLike, ...newGridParams } = gridParams("points");

/** Pools and riffles follow each other at five to seven widths, so a longer gap may hide either. */
const LONG_GAP_WIDTHS = 5;

function warnOfGap(sorted: Float64Array, width: number, name: string, feedback: Feedback): void {
  let [from, to] = [0, 0];
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[i - 1] > to - from) [from, to] = [sorted[i - 1], sorted[i]];
  }
  if (to - from <= LONG_GAP_WIDTHS * width) return;
  feedback.warn(
    `${name} has no points between the stations ${formatNumber(from)} and ${formatNumber(to)}, a gap of more than ` +
      `${LONG_GAP_WIDTHS} widths. The bed is drawn across it, so leave that stretch out of any volumes.`,
  );
}

function writeErrors(
  path: string,
  crs: Crs | null,
  { x, y, z }: Soundings,
  errors: Float64Array,
): string {
  const fields = ["z", "cross_error"].map((name) => ({ name, type: "real" as const }));
  const writer = new VectorWriter(path, { crs, type: "Point", fields });
  errors.forEach((error, i) => {
    const attributes = { z: z[i], cross_error: Number.isNaN(error) ? null : error };
    writer.add({ type: "Point", coordinates: [x[i], y[i]] }, attributes);
  });
  writer.close();
  return path;
}

export const grid = defineTool({
  id: "river.grid",
  title: "Grid soundings along a river",
  summary: "Turns cross-sections or boat tracks into a bed that follows the river's bends.",
  help: `A bed changes much less along the flow than across it. So the points are placed by their distance along the line and their distance from it, and distances along it are divided by the anisotropy. The deep channel then carries on round a bend from one section to the next, where "Grid points" would cut the corner.

Only the corridor is gridded, from the first points to the last. Make it just wide enough for the points. Linear interpolation stays within their outline, while inverse distance fills the corridor's whole width, also where nothing was measured.

Name the field that tells the sections or tracks apart, and each is predicted from the others alone. Try a few anisotropies, and keep that with the least error. For a dense survey, such as multibeam, use "Grid points".

Without an extent the grid lies on multiples of the cell size, so two surveys line up and can be compared.`,
  tags: [
    "bathymetry",
    "interpolate",
    "anisotropic",
    "cross-sections",
    "echo sounder",
    "single beam",
    "adcp",
    "streamwise",
    "curvilinear",
    "dem",
  ],
  citations: [
    "Merwade, Maidment and Goff (2006), and Legleiter and Kyriakidis (2008): interpolation in channel coordinates.",
  ],
  params: {
    points: pointsInput({
      ...POINTS_FIELD,
      label: "Soundings",
      needs: { map: "projected", with: "like" },
      field: "field",
      blended: true,
    }),
    field: valueFieldParam("Value to grid"),
    crs: pointsCrsParam,
    ...lineParams("points"),
    width: p.number({
      label: "Width of the corridor",
      help: "The full width to grid, with the line in its middle. Points outside it are left out.",
      unit: "map units",
      above: 0,
    }),
    ...newGridParams,
    extent: {
      ...newGridParams.extent,
      help: "The area to cover. By default the corridor.",
      advanced: true,
    },
    like: rasterInput({
      label: anyLike.label,
      help: anyLike.help,
      needs: {},
      upright: true,
      optional: true,
      advanced: true,
    }),
    groupField: p.field({
      label: "Section or track",
      help: "The field that names each point's section or track. Each is then checked against the others.",
      of: "points",
      optional: true,
    }),
    anisotropy: p.number({
      label: "Anisotropy",
      help: "The bed changes as much over so many steps along the river as over one step across it.",
      above: 0,
      default: 10,
      advanced: true,
    }),
    method: p.choice({
      label: "Method",
      help: "How the bed is filled in between the points.",
      options: METHODS,
      default: "linear",
      advanced: true,
    }),
    neighbours: p.integer({
      label: "Nearest points",
      help: "So many count for each cell.",
      min: 1,
      default: 12,
      ...idw,
    }),
    power: p.number({
      label: "Power",
      help: "The higher it is, the more the nearest points count.",
      min: 0,
      default: 2,
      ...idw,
    }),
    ...readingParams,
  },
  values: {
    points: { label: "Points used", headline: true },
    crossRmse: { label: "Error of a section left out (RMS)", headline: true },
    crossPoints: { label: "Points checked" },
    outside: { label: "Points outside the corridor" },
    ...RASTER_VALUES,
    cells: { label: RASTER_VALUES.cells.label },
  },
  outputs: {
    errors: { label: "Errors of sections left out", kind: "vector" },
    raster: { label: "Bed", kind: "raster", show: true, role: "heights" },
    table: { label: "Soundings by station", kind: "table" },
  },

  async suggest({ like }, open) {
    const points = await open("points");
    if (!points) return {};
    const proposed = {
      field: points.field,
      cellSize: like ? undefined : proposeCellSize(points),
      groupField: await proposeGroupField(points),
    };
    const line = await open("line");
    if (!line) return proposed;
    const stride = Math.ceil(points.x.length / 20_000);
    const offsets = sortedValid(
      points.x.map((x, i) => (i % stride ? NaN : Math.abs(line.locate(x, points.y[i]).offset))),
    );
    // A few points on the land must not widen it.
    const far = offsets.findLast((offset) => offset <= 1.5 * percentile(offsets, 95))!;
    return { ...proposed, width: Number((2.15 * far).toPrecision(2)) || undefined };
  },

  async run(params, context) {
    const { points, line, width, anisotropy, groupField } = params;
    const { name, field } = points;
    const gridOver = requestedGrid(params);
    const kept = soundingsInCorridor(points, line, width, context);
    const groups = groupField ? await readGroups(points, groupField, kept) : undefined;
    const sorted = sortedValid(kept.stations);
    const span = [sorted[0], sorted[sorted.length - 1]];
    const carried =
      points.crs === null
        ? undefined
        : carryHeights({ ...points, crs: points.ownCrs }, points.crs, context);
    const unit = carried?.impliedUnit ? unitText(carried.impliedUnit) : points.unit;
    const cellGrid = gridOver(corridorExtent(line, width, span), "shapes", carried?.crs ?? null);

    const squeezed = (stations: Float64Array) => stations.map((station) => station / anisotropy);
    const moved = { x: squeezed(kept.stations), y: kept.offsets, z: kept.z };
    const cells = corridorCells(cellGrid, line, width, span, step(context, 0, 0.4, "Gridding"));
    const bed = interpolateAt(moved, { x: squeezed(cells.stations), y: cells.offsets }, params);
    if (bed.every(Number.isNaN)) {
      throw new Refusal(
        params.method === "linear" && triangulate(moved.x, moved.y).triangles.length === 0
          ? `The points of ${name} are collinear: they lie on one section or one track, and span no area. Add the other sections.`
          : `The points of ${name} reach no cell of the grid. Check the extent and the cell size, and that there are two sections at least.`,
        "points",
      );
    }
    const writer = new RasterWriter(context.output(`${stem(name)}-bed.tif`), cellGrid, { unit });
    for (const { window, values } of valuesByBlock(cells, bed)) writer.write(window, values);
    const written = writer.close();
    warnOfGap(sorted, width, name, context);
    if (cells.foldStation !== undefined) {
      context.warn(
        `The corridor overlaps itself inside a bend, first near station ${formatNumber(cells.foldStation)}. ` +
          'The bed may have a step there. Lower “Width of the corridor” ("width"), or use a smoother line.',
      );
    }

    const errors =
      groups &&
      crossErrors(moved, groups, params, step(context, 0.5, 0.95, "Leaving out each section"));
    const checked = errors && sortedValid(errors);
    if (checked?.length === 0) {
      context.warn(
        `No point could be predicted from the other groups of "${groupField}", so the bed is unchecked. That needs three sections or tracks at least.`,
      );
    }
    const table = writeCsvColumns(context.output("soundings.csv"), [
      ["x", kept.x],
      ["y", kept.y],
      ["z", kept.z],
      ["station", kept.stations],
      ["offset", kept.offsets],
      ["cross_error", errors ?? []],
    ]);

    const shownUnit = unit ?? (cellGrid.crs === null ? undefined : ownHeights(cellGrid).symbol);
    const scale = sharedScale(kept.z);
    const style = { kind: "raster", scale, unit: shownUnit } as const;
    const result = rasterResult(writer.path, written, {
      label: `${stem(name)}, bed`,
      unit: shownUnit,
      style,
    });
    const pointStyle = {
      kind: "vector",
      ...(field ? { field, scale, size: 5 } : { size: 3 }),
    } as const;
    const errorScale = { type: "ramp", ramp: "red-blue", symmetric: true } as const;
    const along = { ...sameLine(line), width };
    const charted = {
      stations: kept.stations,
      values: kept.z,
      errors: checked?.length ? errors : undefined,
    };
    return {
      values: {
        ...written,
        points: kept.z.length,
        outside: points.z.length - kept.z.length,
        ...(checked && {
          crossPoints: checked.length,
          crossRmse: Math.sqrt(sumOf(checked.map((error) => error * error)) / checked.length),
        }),
      },
      units: { ...result.units, crossRmse: shownUnit },
      outputs: {
        ...result.outputs,
        table,
        errors: charted.errors && {
          path: writeErrors(context.output("errors.gpkg"), cellGrid.crs, kept, charted.errors),
          style: {
            kind: "vector",
            field: "cross_error",
            scale: errorScale,
            size: 6,
            unit: shownUnit,
          },
        },
      },
      charts: soundingCharts(
        charted,
        { length: unitOf(points.crs), value: shownUnit },
        trackOf(line, points.crs),
      ),
      notes: [
        `${METHODS[params.method]}, with an anisotropy of ${anisotropy}: ${field ? `"${field}" of ` : ""}${name}.`,
        ...(carried?.impliedUnit ? [impliedUnitNote(name, carried.impliedUnit)] : []),
      ],
      context: [
        lineLayer(line),
        ...(charted.errors
          ? []
          : [
              {
                label: `${stem(name)}, points`,
                source: points.source,
                style: pointStyle,
                place: "above" as const,
              },
            ]),
      ],
      next: [
        {
          label: "Cut cross-sections",
          tool: "river.sections",
          params: { ...along, dems: [writer.path] },
        },
        {
          label: "Find the thalweg",
          tool: "river.thalweg",
          params: { ...along, dem: writer.path },
        },
        {
          label: "Take out the river's fall",
          tool: "river.detrend",
          params: { ...along, dem: writer.path },
        },
        {
          label: "Compare with an earlier survey",
          tool: "river.budget",
          params: { ...along, after: writer.path },
        },
      ],
    };
  },
});
