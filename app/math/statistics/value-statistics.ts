import type { ScaleValue, ValueStatistics, ColourScale } from "../../contract/style.ts";
import { roundedRange } from "../../common/numbers.ts";
import { percentile, sortedValid, summarise } from "./statistics.ts";

const QUANTILE_STEPS = 200;
/** More different values than this are not listed in a legend. */
const MAX_DISTINCT = 256;

function quantilesOf(sorted: Float64Array): number[] {
  if (sorted.length === 0) return [];
  return Array.from({ length: QUANTILE_STEPS + 1 }, (_, i) =>
    percentile(sorted, (100 * i) / QUANTILE_STEPS),
  );
}

function distinctOf<Value>(values: Iterable<Value>): Value[] | undefined {
  const found = new Set<Value>();
  for (const value of values) if (found.add(value).size > MAX_DISTINCT) return undefined;
  return [...found];
}

/** What a colour scale needs to know of some numbers. NaN is skipped. */
export function valueStatistics(values: ArrayLike<number>): ValueStatistics {
  const sorted = sortedValid(values);
  const { min, max, mean, stdDev } = summarise(sorted.length > 0 ? sorted : [0]);
  const firstPositive = sorted.findIndex((value) => value > 0);
  return {
    count: sorted.length,
    min,
    max,
    mean,
    stdDev,
    quantiles: quantilesOf(sorted),
    positiveQuantiles: firstPositive < 0 ? [] : quantilesOf(sorted.subarray(firstPositive)),
    distinct: distinctOf(sorted),
  };
}

/** The same of a field of text, which can only be coloured by category. */
export function textStatistics(values: readonly ScaleValue[]): ValueStatistics {
  const texts = values.filter((value) => value !== null).map(String);
  const { compare } = new Intl.Collator("en", { numeric: true });
  return {
    ...valueStatistics([]),
    count: texts.length,
    distinct: distinctOf(texts)?.sort(compare),
  };
}

/** A ramp with fixed ends, for layers that are read together. With both signs it diverges about 0. */
export function sharedScale(values: Float64Array | number[]): ColourScale {
  const stride = Math.ceil(values.length / 1e5);
  const sorted = sortedValid(values.filter((_, i) => i % stride === 0));
  const [min, max] = roundedRange([percentile(sorted, 2), percentile(sorted, 98)]);
  const signed = min < 0 && max > 0;
  return { type: "ramp", ramp: signed ? "red-blue" : "viridis", min, max, symmetric: signed };
}
