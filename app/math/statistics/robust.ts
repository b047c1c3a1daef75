// Summaries of differences that a few outliers cannot sway (Höhle and Höhle 2009). All skip NaN.
import { EPSILON } from "../grid/grid.ts";
import { percentile, sortedValid, summarise } from "./statistics.ts";

/** Makes the median absolute deviation of a normal distribution its standard deviation. */
const NMAD_FACTOR = 1.4826;

export const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The nth of a series of places that spread over a list in no regular order. */
const scattered = (n: number, length: number) => Math.floor(((n * GOLDEN_RATIO) % 1) * length);

/** Hoare's (1961) selection: reorders the values so that the one of this rank is in its sorted place. */
function selectRank(values: Float64Array, rank: number): void {
  let [left, right] = [0, values.length - 1];
  for (let round = 1; left < right; round++) {
    // A pivot in a fixed place takes quadratic time on a slope with one spike there.
    const pivot = values[left + scattered(round, right - left + 1)];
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

/** The values of two neighbouring ranks, or of one, averaged. It reorders them, and none may be NaN. */
function middleOf(values: Float64Array, lower: number, upper: number): number {
  selectRank(values, upper);
  if (lower === upper) return values[upper];
  let below = -Infinity;
  for (let i = 0; i < upper; i++) if (values[i] > below) below = values[i];
  return (below + values[upper]) / 2;
}

/** From this length on, a sample first narrows down where the median lies (Floyd and Rivest 1975). */
const LONG_LIST = 50_000;
const SAMPLE_SIZE = 10_000;

/** A value itself if `centre` is NaN, and else its distance from there. */
const measured = (value: number, centre: number) =>
  Number.isNaN(centre) ? value : Math.abs(value - centre);

/** Copies what lies from `low` to `high` into `within`, and counts that, what is below, and all. */
function sift(
  values: ArrayLike<number>,
  centre: number,
  low: number,
  high: number,
  within: Float64Array,
) {
  let kept = 0;
  let below = 0;
  let above = 0;
  for (let i = 0; i < values.length; i++) {
    const value = measured(values[i], centre);
    if (value < low) below++;
    else if (value > high) above++;
    else if (!Number.isNaN(value)) within[kept++] = value;
  }
  return { kept, below, valid: kept + below + above };
}

/** The median of what is `measured`. */
function medianAbout(values: ArrayLike<number>, centre = NaN): number {
  // Pages that are never written to take no memory.
  const within = new Float64Array(values.length);
  function medianWithin(low: number, high: number): number | undefined {
    const { kept, below, valid } = sift(values, centre, low, high, within);
    if (valid === 0) return NaN;
    const [lower, upper] = [Math.floor((valid - 1) / 2) - below, Math.floor(valid / 2) - below];
    return lower >= 0 && upper < kept
      ? middleOf(within.subarray(0, kept), lower, upper)
      : undefined;
  }
  if (values.length < LONG_LIST) return medianWithin(-Infinity, Infinity)!;
  const sample = sortedValid(
    evenSample(values, SAMPLE_SIZE).map((value) => measured(value, centre)),
  );
  // Four standard errors of the sample's median, in per cent of the ranks.
  const reach = Math.min(50, 200 / Math.sqrt(sample.length));
  const narrowed = medianWithin(percentile(sample, 50 - reach), percentile(sample, 50 + reach));
  return narrowed ?? medianWithin(-Infinity, Infinity)!;
}

/** At most so many values from all over a list. Unlike a stride, it cannot fall in step with a raster's rows. */
export function evenSample(values: ArrayLike<number>, most: number): Float64Array {
  if (values.length <= most) return Float64Array.from(values);
  return new Float64Array(most).map((_, i) => values[scattered(i, values.length)]);
}

export const median = (values: ArrayLike<number>): number => medianAbout(values);

/** Takes no further memory, but reorders the values. None may be NaN. */
export function medianInPlace(values: Float64Array): number {
  const last = values.length - 1;
  return last < 0 ? NaN : middleOf(values, Math.floor(last / 2), Math.ceil(last / 2));
}

export interface RobustSpread {
  median: number;
  /** The normalised median absolute deviation. */
  nmad: number;
}

export function robustSpread(values: ArrayLike<number>): RobustSpread {
  const middle = median(values);
  return { median: middle, nmad: NMAD_FACTOR * medianAbout(values, middle) };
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
