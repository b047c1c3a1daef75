// Percentiles of a pebble count, with limits that assume no distribution (Bunte and Abt 2001).
import { binomialQuantile } from "../../../math/statistics/distributions.ts";
import { percentile } from "../../../math/statistics/statistics.ts";

export interface SizeEstimate {
  size: number;
  /** NaN where there are too few stones. */
  lower: number;
  upper: number;
}

/**
 * The number of stones finer than the true percentile is binomial, so two order statistics
 * enclose it with the given confidence (%).
 */
export function pebblePercentile(
  sorted: Float64Array,
  percent: number,
  confidence: number,
): SizeEstimate {
  const tail = (1 - confidence / 100) / 2;
  const rankAt = (probability: number) =>
    binomialQuantile(probability, sorted.length, percent / 100);
  const logSize = percentile(sorted.map(Math.log), percent);
  return {
    size: sorted.find((size) => Math.log(size) === logSize) ?? Math.exp(logSize),
    lower: sorted[rankAt(tail) - 1] ?? NaN,
    upper: sorted[rankAt(1 - tail)] ?? NaN,
  };
}
