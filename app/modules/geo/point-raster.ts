// From points to a raster file, and the cell size that suits them.
import type { Feedback } from "../../common/feedback.ts";
import { epsilonOf, isGeographic } from "../../io/crs/crs.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { RasterWriter, type RasterValues } from "../../io/raster/index.ts";
import type { PointSet } from "../../io/vector/index.ts";
import { distinctPoints, type Points } from "../../math/geometry/delaunay.ts";
import { boundsOf, TILE, toCell, type Grid } from "../../math/grid/grid.ts";
import { PointTree } from "../../math/geometry/point-tree.ts";
import { median } from "../../math/statistics/robust.ts";
import type { GrowingHistogram } from "../../math/statistics/growing-histogram.ts";
import { gridInStrips, isBinning, type GriddingOptions } from "./methods/gridding.ts";

const SPACING_SAMPLE = 2000;
const TILE_SAMPLE = 10_000;
const MOST_PROPOSED_CELLS = 4e6;
/** Single precision keeps centimetres up to about here. */
export const LARGEST_FLOAT32 = 1e5;

/** The median distance from a point to its nearest neighbour. */
function typicalSpacing(points: Points): number {
  const distinct = distinctPoints(points);
  const tree = new PointTree(distinct, { count: 2 });
  const stride = Math.ceil(distinct.x.length / SPACING_SAMPLE);
  const distances: number[] = [];
  for (let i = 0; i < distinct.x.length; i += stride) {
    if (tree.search(distinct.x[i], distinct.y[i]) === 2) distances.push(Math.sqrt(tree.squares[1]));
  }
  return median(distances);
}

/** A round size: half the points' spacing to interpolate, or four times it to gather them in cells. */
export function proposeCellSize(
  points: Points,
  method: GriddingOptions["method"] = "linear",
): number {
  const [west, south, east, north] = boundsOf(points.x, points.y);
  const finest = 2 * Math.sqrt(((east - west) * (north - south)) / MOST_PROPOSED_CELLS);
  const size = Math.max(typicalSpacing(points) * (isBinning(method) ? 4 : 0.5), finest) || 1;
  const exponent = Math.floor(Math.log10(size));
  return Number(`${[5, 2].find((digit) => digit * 10 ** exponent <= size) ?? 1}e${exponent}`);
}

function warnOfDegrees({ name }: PointSet, { crs }: Grid, method: string, feedback: Feedback) {
  if (!isGeographic(crs) || (method !== "nearest" && method !== "idw")) return;
  feedback.warn(
    `${name} is in degrees, which are shorter east to west than north to south, so distances are distorted. ` +
      "Reproject it to a projected CRS for true ones.",
  );
}

/** The cells of those tiles of the raster that hold a point. */
function cellsNearPoints({ x, y }: Points, { transform }: Grid): number {
  const tiles = new Set<string>();
  const stride = Math.ceil(x.length / TILE_SAMPLE);
  for (let i = 0; i < x.length; i += stride) {
    tiles.add(
      toCell(transform, x[i], y[i])
        .map((place) => Math.floor(place / TILE))
        .join(),
    );
  }
  return tiles.size * TILE ** 2;
}

/** Grids points, which must be in the grid's CRS, into a GeoTIFF. */
export function writeGriddedPoints(
  path: string,
  points: PointSet,
  grid: Grid,
  options: GriddingOptions,
  feedback: Feedback,
  histogram?: GrowingHistogram,
): RasterValues {
  warnOfDegrees(points, grid, options.method, feedback);
  const binned = isBinning(options.method);
  const cellsHeld = grid.columns * (binned || options.averageFirst ? grid.rows : 256);
  requireMemory(
    20 * cellsHeld + (binned ? 24 : 200) * points.x.length,
    `Gridding ${points.x.length} points on ${grid.columns} × ${grid.rows} cells`,
    'Choose a larger cell size ("cellSize"), or a smaller extent.',
  );
  const dataType = points.z.some((value) => Math.abs(value) > LARGEST_FLOAT32)
    ? "float64"
    : "float32";
  const storage =
    options.method === "count"
      ? ({ dataType: "int32" } as const)
      : ({ dataType, unit: points.unit } as const);
  // The other methods fill every cell, however far it is from the points.
  const leavesGaps = options.method === "linear" || binned || options.radius !== undefined;
  const occupied = leavesGaps ? cellsNearPoints(points, grid) : undefined;
  const writer = new RasterWriter(path, grid, { ...storage, histogram, occupied });
  const strips = gridInStrips(points, grid, { epsilon: epsilonOf(grid.crs), ...options }, feedback);
  for (const { window, values } of strips) writer.write(window, values);
  return writer.close();
}
