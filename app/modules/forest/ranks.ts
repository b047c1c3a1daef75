// The values at given ranks, of numbers that may be too many to hold.
import { EPSILON } from "../../math/grid.ts";

export interface Population {
  /** Gives all the numbers each time. */
  parts(): Iterable<Float64Array>;
  min: number;
  max: number;
}

const BINS = 2 ** 20;

/**
 * Looks up ranks, counted from 0, in two readings: one counts the numbers in fine bins, and the
 * other tallies those in the few bins that hold a wanted rank.
 */
export function valuesAtRanks(population: Population, ranks: number[]): Map<number, number> {
  const { min, max } = population;
  const perUnit = (BINS - 1) / (max - min + EPSILON);
  const binOf = (value: number) => Math.floor((value - min) * perUnit);
  const ends = new Float64Array(BINS);
  for (const part of population.parts()) {
    for (let i = 0; i < part.length; i++) ends[binOf(part[i])]++;
  }
  for (let bin = 1; bin < BINS; bin++) ends[bin] += ends[bin - 1];

  const bins = ranks.map((rank) => ends.findIndex((end) => end > rank));
  const isWanted = new Uint8Array(BINS);
  for (const bin of bins) isWanted[bin] = 1;
  // Equal numbers are counted and not kept, since half of a cloud may lie at exactly 0.
  const repeats = new Map<number, number>();
  for (const part of population.parts()) {
    for (let i = 0; i < part.length; i++) {
      if (isWanted[binOf(part[i])]) repeats.set(part[i], (repeats.get(part[i]) ?? 0) + 1);
    }
  }
  const distinct = Float64Array.from(repeats.keys()).sort();
  const valueAt = (rank: number, bin: number) => {
    let passed = bin > 0 ? ends[bin - 1] : 0;
    return distinct.find(
      (value) => binOf(value) === bin && (passed += repeats.get(value)!) > rank,
    )!;
  };
  return new Map(ranks.map((rank, i) => [rank, valueAt(rank, bins[i])]));
}
