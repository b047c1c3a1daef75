// The values at given ranks, without sorting or even holding all the numbers.
import { EPSILON } from "../../../math/grid/grid.ts";
import { countBelow } from "../../../math/search.ts";

export interface Population {
  /** Gives all the numbers each time. */
  parts(): Iterable<Float64Array>;
  count: number;
  min: number;
  max: number;
}

const MOST_BINS = 2 ** 20;

function countInBins(part: Float64Array, min: number, perUnit: number, counts: Float64Array) {
  for (let i = 0; i < part.length; i++) counts[((part[i] - min) * perUnit) | 0]++;
}

/** Equal numbers are counted and not kept, since half of a cloud may lie at exactly 0. */
function tallyInBins(
  part: Float64Array,
  min: number,
  perUnit: number,
  isWanted: Uint8Array,
  repeats: Map<number, number>,
) {
  for (let i = 0; i < part.length; i++) {
    if (isWanted[((part[i] - min) * perUnit) | 0])
      repeats.set(part[i], (repeats.get(part[i]) ?? 0) + 1);
  }
}

/**
 * Looks up ranks, counted from 0, in two readings: one counts the numbers in fine bins, and the
 * other tallies those in the few bins that hold a wanted rank.
 */
export function valuesAtRanks({ parts, count, min, max }: Population, ranks: number[]): number[] {
  const ends = new Float64Array(Math.min(MOST_BINS, Math.ceil(count / 2)));
  const perUnit = (ends.length - 0.5) / (max - min + EPSILON);
  for (const part of parts()) countInBins(part, min, perUnit, ends);
  for (let bin = 1; bin < ends.length; bin++) ends[bin] += ends[bin - 1];

  const bins = ranks.map((rank) => countBelow(ends, rank + 1));
  const [isWanted, repeats] = [new Uint8Array(ends.length), new Map<number, number>()];
  for (const bin of bins) isWanted[bin] = 1;
  for (const part of parts()) tallyInBins(part, min, perUnit, isWanted, repeats);

  // The rank that follows the last repeat of each number.
  const distinct = new Float64Array([...repeats.keys()]).sort();
  let passed = 0;
  const after = distinct.map((value) => {
    const bin = ((value - min) * perUnit) | 0;
    return (passed = Math.max(passed, bin > 0 ? ends[bin - 1] : 0) + repeats.get(value)!);
  });
  return ranks.map((rank) => distinct[countBelow(after, rank + 1)]);
}
