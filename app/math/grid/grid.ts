// Where cells lie on the map, and which cell a point falls in.
import type { Crs, Extent, Point } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";

/** x = t0 + column · t1 + row · t2, and y = t3 + column · t4 + row · t5. */
export type Transform = [number, number, number, number, number, number];

export interface Grid {
  columns: number;
  rows: number;
  transform: Transform;
  crs: Crs | null;
}

/** Cells row by row from the top, with NaN for no-data. */
export interface Raster extends Grid {
  values: Float64Array;
}

/** A rectangle of cells. */
export interface Window {
  column: number;
  row: number;
  columns: number;
  rows: number;
}

/** Two coordinates this close are equal: decimals often lie exactly on a cell's edge. */
export const EPSILON = 1e-8;
export const EPSILON_DEGREES = 1e-13;
export const MAX_CELLS = 2 ** 31;

export function toMap(t: Transform, column: number, row: number): Point {
  return [t[0] + column * t[1] + row * t[2], t[3] + column * t[4] + row * t[5]];
}

/** The fractional column and row of a position. */
export function toCell(t: Transform, x: number, y: number): Point {
  const determinant = t[1] * t[5] - t[2] * t[4];
  const [dx, dy] = [x - t[0], y - t[3]];
  return [(dx * t[5] - dy * t[2]) / determinant, (dy * t[1] - dx * t[4]) / determinant];
}

export function cellCentre(t: Transform, column: number, row: number): Point {
  return toMap(t, column + 0.5, row + 0.5);
}

export function cellSizeOf(t: Transform): [width: number, height: number] {
  return [Math.hypot(t[1], t[4]), Math.hypot(t[2], t[5])];
}

/** In square map units. */
export function cellAreaOf(t: Transform): number {
  return Math.abs(t[1] * t[5] - t[2] * t[4]);
}

export function isRotated(t: Transform): boolean {
  return t[2] !== 0 || t[4] !== 0;
}

export function cornersOf({ columns, rows, transform }: Grid): Point[] {
  return [
    toMap(transform, 0, 0),
    toMap(transform, columns, 0),
    toMap(transform, columns, rows),
    toMap(transform, 0, rows),
  ];
}

export function extentOf(grid: Grid): Extent {
  const corners = cornersOf(grid);
  return boundsOf(
    corners.map(([x]) => x),
    corners.map(([, y]) => y),
  );
}

export function boundsOf(x: ArrayLike<number>, y: ArrayLike<number>): Extent {
  const bounds: Extent = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < x.length; i++) {
    if (x[i] < bounds[0]) bounds[0] = x[i];
    if (y[i] < bounds[1]) bounds[1] = y[i];
    if (x[i] > bounds[2]) bounds[2] = x[i];
    if (y[i] > bounds[3]) bounds[3] = y[i];
  }
  return bounds;
}

/**
 * Gives a function from a position to its cell's index, or -1 outside. A point on an edge goes
 * east or south, and one on the grid's own east or south border to the last cell.
 */
export function cellIndexer(grid: Grid, epsilon = EPSILON): (x: number, y: number) => number {
  const { columns, rows, transform: t } = grid;
  const [width, height] = cellSizeOf(t);
  // Distances along the grid's own axes, which for a north-up grid are x - left and top - y.
  const scale = cellAreaOf(t) * Math.sign(t[1] * t[5] - t[2] * t[4]);
  const [ux, uy] = isRotated(t)
    ? [(t[5] * width) / scale, (-t[2] * width) / scale]
    : [Math.sign(t[1]), 0];
  const [vx, vy] = isRotated(t)
    ? [(-t[4] * height) / scale, (t[1] * height) / scale]
    : [0, Math.sign(t[5])];
  const [left, top] = [t[0], t[3]];
  const [uMax, vMax] = [columns * width + epsilon, rows * height + epsilon];
  return (x, y) => {
    const u = (x - left) * ux + (y - top) * uy;
    const v = (x - left) * vx + (y - top) * vy;
    if (!(u >= -epsilon && u <= uMax && v >= -epsilon && v <= vMax)) return -1;
    const column = Math.min(Math.floor((u + epsilon) / width), columns - 1);
    const row = Math.min(Math.floor((v + epsilon) / height), rows - 1);
    return row * columns + column;
  };
}

export interface GridRequest {
  cellSize: number;
  crs: Crs | null;
  /** The data's bounds, and whether they are those of points or of lines, polygons or cells. */
  bounds: Extent;
  over: "points" | "shapes";
  /** Used as it is, in place of the bounds. */
  extent?: Extent;
  epsilon?: number;
}

/** A north-up grid. Without an extent it lies on multiples of the cell size, so runs line up. */
export function newGrid({
  cellSize: c,
  crs,
  bounds,
  over,
  extent,
  epsilon = EPSILON,
}: GridRequest): Grid {
  const [west, south, east, north] = extent ?? bounds;
  const left = extent ? west : c * Math.floor((west + epsilon) / c);
  const top = extent ? north : c * Math.ceil((north - epsilon) / c);
  const cellsAlong = (length: number) =>
    over === "points" && !extent
      ? Math.floor((length + epsilon) / c) + 1
      : Math.max(1, Math.ceil(length / c - 1e-6));
  const [columns, rows] = [cellsAlong(east - left), cellsAlong(top - south)];
  if (!(columns * rows <= MAX_CELLS)) {
    throw new Refusal(
      `A cellSize of ${c} makes ${columns} × ${rows} cells, more than the ${MAX_CELLS} that a raster ` +
        "may have. Choose larger cells or give an extent. Stray points far from the rest may be the cause.",
      "cellSize",
    );
  }
  return { columns, rows, transform: [left, c, 0, top, 0, -c], crs };
}

export function wholeOf({ columns, rows }: Grid): Window {
  return { column: 0, row: 0, columns, rows };
}

/** The grid of a window of another grid. */
export function gridOfWindow({ transform: t, crs }: Grid, window: Window): Grid {
  const [left, top] = toMap(t, window.column, window.row);
  const transform: Transform = [left, t[1], t[2], top, t[4], t[5]];
  return { columns: window.columns, rows: window.rows, transform, crs };
}

export function overlapOf(a: Window, b: Window): Window | undefined {
  const [column, row] = [Math.max(a.column, b.column), Math.max(a.row, b.row)];
  const columns = Math.min(a.column + a.columns, b.column + b.columns) - column;
  const rows = Math.min(a.row + a.rows, b.row + b.rows) - row;
  return columns > 0 && rows > 0 ? { column, row, columns, rows } : undefined;
}

export function withMargin(window: Window, margin: number): Window {
  return {
    column: window.column - margin,
    row: window.row - margin,
    columns: window.columns + 2 * margin,
    rows: window.rows + 2 * margin,
  };
}

/** The side of the tiles in which rasters are written. */
export const TILE = 256;

/** Copies rows of cells in the opposite order. */
export function flipRows(
  values: Float64Array,
  columns: number,
  into: Float64Array = new Float64Array(values.length),
): Float64Array {
  for (let start = 0; start < values.length; start += columns) {
    into.set(values.subarray(start, start + columns), values.length - start - columns);
  }
  return into;
}

/** Full-width strips from the top, each of whole tiles and about a million cells or one tile high. */
export function stripsOf(grid: Grid): Window[] {
  return stripsOfHeight(grid, TILE * Math.max(1, Math.floor(2 ** 20 / (grid.columns * TILE))));
}

export function stripsOfHeight({ columns, rows }: Grid, height: number): Window[] {
  return Array.from({ length: Math.ceil(rows / height) }, (_, i) => ({
    column: 0,
    row: i * height,
    columns,
    rows: Math.min(height, rows - i * height),
  }));
}

/** The whole cells by which `other` lies east and south of `grid`, if their cells line up. */
export function shiftBetween(grid: Grid, other: Grid, slackCells = 1e-3): Point | undefined {
  const corners = cornersOf(other).map(([x, y]) => toCell(grid.transform, x, y));
  const shift: Point = [Math.round(corners[0][0]), Math.round(corners[0][1])];
  const expected = cornersOf({ ...other, transform: [shift[0], 1, 0, shift[1], 0, 1] });
  const fits = corners.every(
    ([column, row], i) =>
      Math.abs(column - expected[i][0]) <= slackCells &&
      Math.abs(row - expected[i][1]) <= slackCells,
  );
  return fits ? shift : undefined;
}
