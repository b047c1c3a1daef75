// What the tools that drain a terrain model share: their parameters, the DEM's cells and the rivers.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { counted } from "../../common/numbers.ts";
import type { Feature, Field } from "../../contract/geometry.ts";
import { Ruler } from "../../io/crs/measure.ts";
import { toGrid } from "../../io/raster/to-grid.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { writeVector } from "../../io/vector/index.ts";
import { openGaps, type Drainage } from "../../math/grid/drainage.ts";
import { fillGaps } from "../../math/grid/fill-gaps.ts";
import { cellAreaOf, cellCentre, type Grid } from "../../math/grid/grid.ts";
import type { Stream } from "../../math/grid/streams.ts";
import { resultCrsInput } from "../inputs/map.ts";
import type { RasterInput } from "../inputs/raster.ts";
import { p, type Parsed } from "../params.ts";
import { workingCrs } from "./terrain-input.ts";
import { gridWithin } from "./working-grid.ts";

const M2_PER_HA = 10_000;

export const drainageParams = {
  riverThresholdHa: p.number({
    label: "A river starts at",
    help: "The area that must drain to a cell. Less gives more and longer rivers.",
    unit: "ha",
    above: 0,
    default: 25,
  }),
  cellSize: p.number({
    label: "Cell size",
    help: "By default that of the terrain model, or 30 m if it is reprojected.",
    unit: "m",
    above: 0,
    optional: true,
  }),
  crs: resultCrsInput({
    needs: { map: "metres" },
    label: "Coordinate system",
    help: "Of the results, in metres. By default that of the terrain model.",
    optional: true,
    advanced: true,
  }),
};

/** The heights on the working grid, with the gaps filled that data encloses. */
export function readDem(
  { dem, crs, cellSize }: Parsed<typeof drainageParams> & { dem: RasterInput },
  bytesPerCell: number,
  feedback: Feedback,
) {
  const grid = gridWithin(dem, workingCrs(dem, crs), cellSize);
  requireMemory(
    bytesPerCell * grid.columns * grid.rows,
    `Draining ${grid.columns} × ${grid.rows} cells`,
    "Clip the terrain model to the area of interest, or choose larger cells.",
  );
  const heights = toGrid(dem, grid, "elevation", feedback);
  if (heights.every(Number.isNaN)) {
    throw new Refusal(
      `${dem.name} has no data in any cell. Check that it is the right file.`,
      "dem",
    );
  }
  const gaps = fillGaps(grid, heights, { spared: openGaps(grid, heights) });
  if (gaps > 0) {
    feedback.warn(
      `${dem.name} has gaps in ${counted(gaps, "cell")}, which were filled from their rims.`,
    );
  }
  return { grid, heights };
}

/** How many cells must drain through one for it to be river. */
export function leastRiverCells(grid: Grid, thresholdHa: number): number {
  return Math.max(1, Math.ceil((thresholdHa * M2_PER_HA) / cellAreaOf(grid.transform) - 1e-9));
}

export function upstreamHectares(grid: Grid, { upstreamCells }: Drainage): Float32Array {
  const cellHa = cellAreaOf(grid.transform) / M2_PER_HA;
  const hectares = new Float32Array(upstreamCells.length);
  for (let cell = 0; cell < hectares.length; cell++)
    hectares[cell] = upstreamCells[cell] * cellHa || NaN;
  return hectares;
}

/** Lines through the cells' centres, drawn downstream. */
export function riverFeatures({ columns, transform }: Grid, streams: Stream[]) {
  const ruler = new Ruler(null);
  return streams.map(({ cells, strahler }) => {
    const coordinates = cells.map((cell) =>
      cellCentre(transform, cell % columns, Math.floor(cell / columns)),
    );
    const attributes = { strahler, length_m: ruler.length(coordinates) };
    return { geometry: { type: "LineString" as const, coordinates }, attributes };
  });
}

export function writeRivers(path: string, { crs }: Grid, rivers: Feature[]): string {
  const fields: Field[] = [
    { name: "strahler", type: "integer" },
    { name: "length_m", type: "real" },
  ];
  return writeVector(path, { crs, type: "LineString", fields }, rivers);
}
