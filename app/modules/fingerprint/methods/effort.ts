// Clarke and Minella's (2016) experiment: how the region varies when one group has fewer samples.
import type { Random } from "../../../math/statistics/random.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { randomSubset } from "../combinations.ts";

function* allSubsets(count: number, size: number, from = 0): Generator<number[]> {
  if (size === 0) return yield [];
  for (let first = from; first <= count - size; first++) {
    for (const rest of allSubsets(count, size - 1, first + 1)) yield [first, ...rest];
  }
}

/** Every subset once, in lexicographic order, if they are no more than `repetitions`. Else so many at random. */
export function subsetsToTry(
  count: number,
  size: number,
  repetitions: number,
  random: Random,
): number[][] {
  let distinct = 1;
  for (let k = 1; k <= Math.min(size, count - size) && distinct <= repetitions; k++) {
    distinct = (distinct * (count - k + 1)) / k;
  }
  if (distinct <= repetitions) return [...allSubsets(count, size)];
  return Array.from({ length: repetitions }, () => randomSubset(count, size, random));
}

export interface Draw {
  /** The samples' numbers. */
  samples: number[];
  combinations: number;
  feasible: number;
  /** NaN with no region. */
  area: number;
  means: number[];
}

export const EFFORT_COLUMNS = {
  size: "Samples",
  draws: "Draws",
  regions: "Draws with a region",
  combinations: "Combinations",
  feasible: "Feasible solutions",
  area_mean: "Mean area of the region",
  area_sd: "Standard deviation of the area",
  area_cv: "Variation of the area (%)",
};
export type EffortColumn = keyof typeof EFFORT_COLUMNS;

/** Of the draws of one size. The standard deviation divides by n, as published. */
export function effortOf(draws: Draw[]): Record<EffortColumn, number> & { means: number[] } {
  const [{ samples, combinations, means }] = draws;
  const areas = summarise(draws.map(({ area }) => area));
  return {
    size: samples.length,
    draws: draws.length,
    regions: areas.count,
    combinations,
    feasible: summarise(draws.map(({ feasible }) => feasible)).mean,
    area_mean: areas.mean,
    area_sd: areas.stdDev,
    area_cv: (100 * areas.stdDev) / areas.mean,
    means: means.map((_, j) => summarise(draws.map((draw) => draw.means[j])).mean),
  };
}
