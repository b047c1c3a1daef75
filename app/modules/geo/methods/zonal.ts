// Statistics of a raster's cells within a zone.
import type { Point } from "../../../contract/data.ts";
import { blocksOf } from "../../../math/grid/blocks.ts";
import { signedArea } from "../../../math/geometry/geometry.ts";
import type { Window } from "../../../math/grid/grid.ts";
import { maskOf, type ShapeCells } from "../../../math/grid/shape-cells.ts";
import { percentile } from "../../../math/statistics/statistics.ts";

/** A cell's weight is 1 if the zone takes it, or with `exact` the share of it in the zone. */
export type Coverage = "centre" | "exact";

/** A zone with no valid cell has 0 `cells` and `area`, and NaN for the rest. */
export interface ZoneStatistics {
  /** The sum of the weights. */
  cells: number;
  area: number;
  min: number;
  max: number;
  mean: number;
  /** With the divisor n. */
  stdDev: number;
  sum: number;
  /** The sum of each weighted value times its cell's area. */
  integral: number;
  /** NaN for `exact`. */
  median: number;
}

export interface ZonalSource {
  read(window: Window): Float64Array;
  /** As `cellAreasOf` gives it. */
  cellArea: number | ((column: number, row: number) => number);
}

/** A smaller share of a cell is the rounding error of a boundary along its edge. */
const LEAST_SHARE = 1e-7;

/**
 * Adds a piece of boundary within one row, which spans `height` of it from `west` to `east`. All
 * that lies east of the piece gains that height; `steps` holds the changes from cell to cell.
 */
function addPiece(steps: Float64Array, west: number, east: number, height: number): void {
  const add = (column: number, middle: number, part: number) => {
    steps[column] += part * (column + 1 - middle);
    if (column + 1 < steps.length) steps[column + 1] += part * (middle - column);
  };
  if (west >= steps.length) return;
  if (east <= 0) return add(0, 0, height);
  if (west === east) return add(Math.floor(west), west, height);
  const perColumn = height / (east - west);
  if (west < 0) add(0, 0, -west * perColumn);
  const end = Math.min(east, steps.length);
  for (let column = Math.max(0, Math.floor(west)); column < end; column++) {
    const [from, to] = [Math.max(west, column), Math.min(east, column + 1)];
    add(column, (from + to) / 2, (to - from) * perColumn);
  }
}

/** The share of each cell of a window that lies in a shape's polygons, by Green's theorem. */
export function coverageOf(shape: ShapeCells, window: Window): Float64Array {
  const { columns, rows } = window;
  const shares = new Float64Array(columns * rows);
  const lines = Array.from({ length: rows }, (_, row) =>
    shares.subarray(row * columns, (row + 1) * columns),
  );
  const addRing = (ring: Point[], sign: number) => {
    ring.forEach((from, i) => {
      const to = ring[(i + 1) % ring.length];
      const [v0, v1] = [from[1] - window.row, to[1] - window.row];
      if (v0 === v1) return;
      const at = (v: number) =>
        from[0] - window.column + ((to[0] - from[0]) * (v - v0)) / (v1 - v0);
      const [top, bottom] = [Math.max(0, Math.min(v0, v1)), Math.min(rows, Math.max(v0, v1))];
      for (let row = Math.floor(top); row < bottom; row++) {
        const [upper, lower] = [Math.max(top, row), Math.min(bottom, row + 1)];
        const [a, b] = [at(upper), at(lower)];
        const height = sign * Math.sign(v0 - v1) * (lower - upper);
        addPiece(lines[row], Math.min(a, b), Math.max(a, b), height);
      }
    });
  };
  for (const rings of shape.polygons) {
    rings.forEach((ring, index) => {
      addRing(ring, Math.sign(signedArea(ring)) * (index === 0 ? 1 : -1));
    });
  }
  for (const line of lines) {
    for (let column = 0, share = 0; column < columns; column++) {
      share += line[column];
      line[column] = share < LEAST_SHARE ? 0 : Math.min(share, 1);
    }
  }
  return shares;
}

/** The bytes that a zone may need, as its median takes all its values at once. */
export function bytesForZone({ bounds }: ShapeCells): number {
  return bounds ? 8 * bounds.columns * bounds.rows : 0;
}

export function zoneStatistics(
  source: ZonalSource,
  zone: ShapeCells,
  coverage: Coverage = "centre",
): ZoneStatistics {
  const { cellArea } = source;
  const exact = coverage === "exact";
  const taken = new Float64Array(exact ? 0 : bytesForZone(zone) / 8);
  let [count, cells, area, sum, mean, squares] = [0, 0, 0, 0, 0, 0];
  let integral = 0;
  let [min, max] = [Infinity, -Infinity];
  for (const block of zone.bounds ? blocksOf(zone.bounds) : []) {
    const weights = exact ? coverageOf(zone, block) : maskOf([zone], block);
    if (!weights.some((weight) => weight > 0)) continue;
    const values = source.read(block);
    for (let row = 0, i = 0; row < block.rows; row++) {
      for (let column = 0; column < block.columns; column++, i++) {
        const weight = weights[i];
        const value = values[i];
        if (weight === 0 || Number.isNaN(value)) continue;
        cells += weight;
        if (typeof cellArea !== "number") {
          const part = weight * cellArea(block.column + column, block.row + row);
          area += part;
          integral += part * value;
        }
        sum += weight * value;
        // West's (1979) update, which keeps the digits of the spread about a large mean.
        const gap = value - mean;
        mean += gap * (weight / cells);
        squares += weight * gap * (value - mean);
        if (value < min) min = value;
        if (value > max) max = value;
        if (!exact) taken[count++] = value;
      }
    }
  }
  if (typeof cellArea === "number") [area, integral] = [cells * cellArea, sum * cellArea];
  if (cells === 0) [min, max, mean, sum, integral] = [NaN, NaN, NaN, NaN, NaN];
  const median = percentile(taken.subarray(0, count).sort(), 50);
  return { cells, area, min, max, mean, stdDev: Math.sqrt(squares / cells), sum, integral, median };
}
