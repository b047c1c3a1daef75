// Statistics of a raster's cells within a zone.
import { blocksOf } from "../../../math/grid/blocks.ts";
import { coverageOf } from "../../../math/grid/coverage.ts";
import type { Window } from "../../../math/grid/grid.ts";
import { maskOf, type ShapeCells } from "../../../math/grid/shape-cells.ts";
import { medianInPlace } from "../../../math/statistics/robust.ts";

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
  const median = medianInPlace(taken.subarray(0, count));
  return { cells, area, min, max, mean, stdDev: Math.sqrt(squares / cells), sum, integral, median };
}
