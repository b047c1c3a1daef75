// Summaries of differences that a few outliers cannot sway (Höhle and Höhle 2009). All skip NaN.
import { EPSILON } from "../grid/grid.ts";
import { summarise } from "./statistics.ts";

/** Makes the median absolute deviation of a normal distribution its standard deviation. */
const NMAD_FACTOR = 1.4826;

/** Hoare's (1961) selection: reorders the values so that the one of this rank is in its sorted place. */
function selectRank(values: Float64Array, rank: number): void {
  let [left, right] = [0, values.length - 1];
  while (left < right) {
    const pivot = values[rank];
    let [i, j] = [left, right];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) left = i;
    if (rank < i) right = j;
  }
}

/** Reorders the values, none of which may be NaN. */
function medianInPlace(values: Float64Array): number {
  if (values.length === 0) return NaN;
  const middle = values.length >> 1;
  selectRank(values, middle);
  if (values.length % 2 === 1) return values[middle];
  let below = -Infinity;
  for (let i = 0; i < middle; i++) if (values[i] > below) below = values[i];
  return (below + values[middle]) / 2;
}

function validCopy(values: ArrayLike<number>): Float64Array {
  const valid = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) valid[count++] = values[i];
  return valid.subarray(0, count);
}

export const median = (values: ArrayLike<number>): number => medianInPlace(validCopy(values));

export interface RobustSpread {
  median: number;
  /** The normalised median absolute deviation. */
  nmad: number;
}

export function robustSpread(values: ArrayLike<number>): RobustSpread {
  const valid = validCopy(values);
  const middle = medianInPlace(valid);
  for (let i = 0; i < valid.length; i++) valid[i] = Math.abs(valid[i] - middle);
  return { median: middle, nmad: NMAD_FACTOR * medianInPlace(valid) };
}

/** Inliers lie from `low` to `high`, both included: within `sigmas` NMADs of the median. */
export function inlierRange(
  values: ArrayLike<number>,
  sigmas: number,
): RobustSpread & { low: number; high: number } {
  const spread = robustSpread(values);
  const reach = sigmas * spread.nmad + EPSILON;
  return { ...spread, low: spread.median - reach, high: spread.median + reach };
}

/** Of all the differences, outliers included. */
export interface DifferenceStatistics extends RobustSpread {
  count: number;
  mean: number;
  rmse: number;
}

export function differenceStatistics(differences: ArrayLike<number>): DifferenceStatistics {
  const { count, mean, stdDev } = summarise(differences);
  return { count, mean, ...robustSpread(differences), rmse: Math.hypot(mean, stdDev) };
}
