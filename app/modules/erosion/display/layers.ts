// What a run adds to the map besides its rasters.
import type { Point } from "../../../contract/data.ts";
import { formatNumber } from "../../../common/numbers.ts";
import type { FieldType, GeometryType } from "../../../contract/geometry.ts";
import type { ContextLayer } from "../../../contract/result.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { cellCentre, type Grid } from "../../../math/grid/grid.ts";
import type { Drainage } from "../methods/drainage.ts";
import type { Ini } from "../ini/ini.ts";
import { colRowOf, distanceBetween } from "../model.ts";
import type { OutputPath } from "../results/files.ts";
import type { Simulation } from "../simulate.ts";
import { COVER_STYLE, HILLSHADE_STYLE, RIVERS_STYLE } from "./styles.ts";

/** Beyond these a layer would take far longer than the model. A click still shows a cell's links. */
const MAX_ARROW_CELLS = 100_000;
const MAX_POINTS = 5000;

/** A smaller share is a remnant of rounding, and would only clutter the map. */
export const LEAST_DRAWN_SHARE = 1e-6;

export function centreOf({ columns, transform }: Grid, cell: number): Point {
  return cellCentre(transform, cell % columns, Math.floor(cell / columns));
}

export function openLayer(
  path: string,
  grid: Grid,
  type: GeometryType,
  types: Record<string, FieldType>,
) {
  const fields = Object.entries(types).map(([name, fieldType]) => ({ name, type: fieldType }));
  return new VectorWriter(path, { type, crs: grid.crs, fields });
}

function writeArrows(path: string, { links, landscape }: Drainage): string {
  const { grid, cellSize } = landscape;
  const layer = openLayer(path, grid, "LineString", { share: "real", jump: "integer" });
  for (let cell = 0; cell < links.cells; cell++) {
    for (let slot = 0; slot < 2; slot++) {
      const share = links.share(cell, slot);
      if (share < LEAST_DRAWN_SHARE) continue;
      const target = links.target(cell, slot);
      const coordinates = [centreOf(grid, cell), centreOf(grid, target)];
      const jump = Number(distanceBetween(landscape, cell, target) > 1.5 * cellSize);
      layer.add({ type: "LineString", coordinates }, { share, jump });
    }
  }
  layer.close();
  return path;
}

function writeDeadEnds(path: string, { sinks, cutLinks, landscape: { grid } }: Drainage): string {
  const layer = openLayer(path, grid, "Point", { kind: "text", col: "integer", row: "integer" });
  const kinds = { sink: sinks, loop: [...new Set(cutLinks.map(({ from }) => from))] };
  for (const [kind, cells] of Object.entries(kinds)) {
    for (const cell of cells.slice(0, MAX_POINTS)) {
      const [col, row] = colRowOf(grid, cell);
      layer.add({ type: "Point", coordinates: centreOf(grid, cell) }, { kind, col, row });
    }
  }
  layer.close();
  return path;
}

/** The river cells that have a load; of too many, those with the largest. */
function writeRiverPoints(path: string, field: string, loadsKg: Float64Array, run: Simulation) {
  const { grid } = run.drainage.landscape;
  const loaded = run.rivers.cells.filter((cell) => loadsKg[cell] > 0);
  const layer = openLayer(path, grid, "Point", { [field]: "real" });
  for (const cell of loaded.sort((a, b) => loadsKg[b] - loadsKg[a]).subarray(0, MAX_POINTS)) {
    layer.add({ type: "Point", coordinates: centreOf(grid, cell) }, { [field]: loadsKg[cell] });
  }
  layer.close();
  return path;
}

/** Gives their paths, and a note for each that had to be cut short. */
export function writeLayers(run: Simulation, ini: Ini, output: OutputPath) {
  const { drainage, sediment, loads, rivers } = run;
  // A run with sediment flows gets its arrows, with their loads, from `catchment.routing`.
  const hasFlows = sediment !== undefined && ini.get("write sediment export");
  const wantsArrows = ini.get("write routing table") && !hasFlows;
  const hasArrows = wantsArrows && run.cells <= MAX_ARROW_CELLS;
  const exportKg =
    rivers.cells.length > 0 && ini.get("write sediment export") && sediment?.inflowKg;
  const paths = {
    arrows: hasArrows ? writeArrows(output("arrows.gpkg"), drainage) : undefined,
    deadEnds:
      drainage.sinks.length + drainage.loops > 0
        ? writeDeadEnds(output("dead_ends.gpkg"), drainage)
        : undefined,
    riverLoads: exportKg
      ? writeRiverPoints(output("river_loads.gpkg"), "sediment_kg", exportKg, run)
      : undefined,
    cumulativeLoads:
      loads?.cumulativeKg &&
      writeRiverPoints(output("cumulative_loads.gpkg"), "cumulative_kg", loads.cumulativeKg, run),
  };
  const riverPoints = paths.riverLoads || paths.cumulativeLoads ? rivers.cells.length : 0;
  const notes: string[] = [];
  if (wantsArrows && !hasArrows) {
    notes.push(
      `Arrows are drawn for models of up to ${formatNumber(MAX_ARROW_CELLS)} cells. Click a cell to see its links.`,
    );
  }
  if (Math.max(drainage.sinks.length, riverPoints) > MAX_POINTS) {
    notes.push(
      `The layers of points show at most ${MAX_POINTS} sinks, and as many of the largest loads.`,
    );
  }
  return { paths, notes };
}

/** The rivers on top, the relief beneath, and the land cover to set beside the result. */
export function backdrop(ini: Ini, crs?: string): ContextLayer[] {
  const layers = [
    { label: "Rivers", key: "parcel filename", style: RIVERS_STYLE, place: "above" },
    { label: "Relief", key: "dtm filename", style: HILLSHADE_STYLE, place: "below" },
    { label: "Land cover", key: "parcel filename", style: COVER_STYLE, place: "beside" },
  ] as const;
  return layers.flatMap(({ key, ...layer }) => {
    const path = ini.findFile(key);
    return path ? { ...layer, source: { kind: "raster" as const, path, crs } } : [];
  });
}
