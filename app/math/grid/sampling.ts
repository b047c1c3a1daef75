// A raster's value at a point.
import type { Extent } from "../../contract/data.ts";
import { boundsOf, cellIndexer, overlapOf, toCell, wholeOf, withMargin } from "./grid.ts";
import type { Grid, Window } from "./grid.ts";

export type Sampling = "nearest" | "bilinear";

/** Values row by row, with NaN for no-data. */
export interface Samples {
  columns: number;
  rows: number;
  values: ArrayLike<number>;
}

export interface SamplerOptions {
  sampling?: Sampling;
  /**
   * For measured surfaces, which must not gain samples: there is no value beyond the outermost
   * centres, nor where a missing sample would have had any weight.
   */
  strict?: boolean;
}

/** In the strict mode, an index this close to a whole number is that number. */
const INDEX_SLACK = 1e-6;

function snapped(index: number): number {
  const whole = Math.round(index);
  return Math.abs(index - whole) <= INDEX_SLACK ? whole : index;
}

/** Mixes the samples that have a weight. The indices must lie within the outermost samples. */
function bilinear({ columns, values }: Samples, u: number, v: number, strict: boolean): number {
  const column = Math.floor(u);
  const row = Math.floor(v);
  let sum = 0;
  let weights = 0;
  for (let down = 0; down < 2; down++) {
    const rowWeight = down ? v - row : 1 - (v - row);
    for (let right = 0; right < 2; right++) {
      const weight = rowWeight * (right ? u - column : 1 - (u - column));
      if (weight === 0) continue;
      const value = values[(row + down) * columns + column + right];
      if (Number.isNaN(value) && !strict) continue;
      sum += weight * value;
      weights += weight;
    }
  }
  return sum / weights;
}

/** Samples strictly at fractional indices, where whole numbers are the samples themselves. */
export function strictIndexSampler(
  samples: Samples,
  sampling: Sampling = "bilinear",
): (column: number, row: number) => number {
  const { columns, rows, values } = samples;
  const nearest = (index: number) => Math.floor(index + 0.5 + INDEX_SLACK);
  return (column, row) => {
    const u = snapped(column);
    const v = snapped(row);
    if (!(u >= 0 && u <= columns - 1 && v >= 0 && v <= rows - 1)) return NaN;
    if (sampling === "nearest") return values[nearest(v) * columns + nearest(u)];
    return bilinear(samples, u, v, true);
  };
}

/**
 * `strictIndexSampler` for whole rows of places that share their fractional columns. Gives a function
 * that fills `into` with the values at one fractional row.
 */
export function strictRowSampler({ columns, rows, values }: Samples, at: Float64Array) {
  const indices = at.map(snapped).map((u) => (u >= 0 && u <= columns - 1 ? u : NaN));
  const west = Int32Array.from(indices, Math.floor);
  const east = Int32Array.from(indices, Math.ceil);
  const shares = indices.map((u, i) => u - west[i]);
  return (row: number, into: Float64Array): void => {
    const v = snapped(row);
    if (!(v >= 0 && v <= rows - 1)) return void into.fill(NaN);
    const upper = Math.floor(v) * columns;
    const lower = Math.ceil(v) * columns;
    const down = v - Math.floor(v);
    for (let i = 0; i < shares.length; i++) {
      const above =
        values[upper + west[i]] + shares[i] * (values[upper + east[i]] - values[upper + west[i]]);
      const below =
        values[lower + west[i]] + shares[i] * (values[lower + east[i]] - values[lower + west[i]]);
      into[i] = above + down * (below - above);
    }
  };
}

/**
 * Gives a function from a position in the raster's CRS to its value, which is NaN outside the
 * raster and in an empty cell. `bilinear` leaves out empty neighbours and rescales the weights.
 */
export function pointSampler(
  raster: Grid & Samples,
  { sampling = "bilinear", strict = false, epsilon }: SamplerOptions & { epsilon?: number } = {},
): (x: number, y: number) => number {
  const { columns, rows, values, transform: t } = raster;
  // The inverse transform is written out, as this is called for every point of a cloud.
  const determinant = t[1] * t[5] - t[2] * t[4];
  const columnAt = (x: number, y: number) =>
    ((x - t[0]) * t[5] - (y - t[3]) * t[2]) / determinant - 0.5;
  const rowAt = (x: number, y: number) =>
    ((y - t[3]) * t[1] - (x - t[0]) * t[4]) / determinant - 0.5;
  if (strict) {
    const at = strictIndexSampler(raster, sampling);
    return (x, y) => at(columnAt(x, y), rowAt(x, y));
  }
  const cellAt = cellIndexer(raster, epsilon);
  return (x, y) => {
    const cell = cellAt(x, y);
    if (cell < 0) return NaN;
    if (sampling === "nearest" || Number.isNaN(values[cell])) return values[cell];
    const u = Math.max(0, Math.min(columns - 1, columnAt(x, y)));
    const v = Math.max(0, Math.min(rows - 1, rowAt(x, y)));
    return bilinear(raster, u, v, false);
  };
}

/** The smallest window that holds an extent. It may reach past the grid. */
export function windowOfExtent(grid: Grid, [west, south, east, north]: Extent): Window {
  const corners = [west, east].flatMap((x) =>
    [south, north].map((y) => toCell(grid.transform, x, y)),
  );
  const [column, row, lastColumn, lastRow] = boundsOf(
    corners.map(([u]) => Math.floor(u)),
    corners.map(([, v]) => Math.floor(v)),
  );
  return { column, row, columns: lastColumn - column + 1, rows: lastRow - row + 1 };
}

/** The part of a grid that must be read to sample anywhere in an extent, if they meet. */
export function windowToSample(grid: Grid, extent: Extent): Window | undefined {
  return overlapOf(withMargin(windowOfExtent(grid, extent), 1), wholeOf(grid));
}

export type Resampling = "nearest" | "bilinear" | "cubic" | "average" | "mode";
