// The split of sorted values into runs with the least sum of squares within them (Fisher 1958).
import { summarise } from "../../../math/statistics/statistics.ts";

/** Sorted values without repeats, and how often each occurs. */
export interface Tally {
  values: Float64Array;
  counts: Float64Array;
}

export function tallyOf(sorted: Float64Array): Tally {
  let distinct = 0;
  for (let i = 0; i < sorted.length; i++) if (i === 0 || sorted[i] !== sorted[i - 1]) distinct++;
  const [values, counts] = [new Float64Array(distinct), new Float64Array(distinct)];
  for (let i = 0, place = -1; i < sorted.length; i++) {
    if (i === 0 || sorted[i] !== sorted[i - 1]) values[++place] = sorted[i];
    counts[place]++;
  }
  return { values, counts };
}

/** Splits whose costs differ by less than this share of the total are equal but for rounding. */
const TIE = 1e-14;

/**
 * The largest value of each class but the last, for the exact optimum. Of equal splits it takes
 * that with the lowest breaks. There must be at least as many values as classes.
 */
export function naturalBreaks({ values, counts }: Tally, classes: number): number[] {
  const n = values.length;
  const centre = summarise(values).mean;
  const [weights, sums] = [new Float64Array(n + 1), new Float64Array(n + 1)];
  let squares = 0;
  for (let i = 0; i < n; i++) {
    weights[i + 1] = weights[i] + counts[i];
    sums[i + 1] = sums[i] + counts[i] * (values[i] - centre);
    squares += counts[i] * (values[i] - centre) ** 2;
  }
  // The least sum of squares within the classes is the greatest sum of this over them.
  const gainOf = (from: number, to: number) =>
    ((sums[to] - sums[from]) * (sums[to] - sums[from])) / (weights[to] - weights[from]);
  const tie = TIE * squares;

  // `best[end]` is the gain of the first `end` values, in as many classes as there are so far.
  let best = weights.map((_, end) => gainOf(0, end));
  const lastCuts: Int32Array[] = [];
  for (let count = 2; count <= classes; count++) {
    const [fewer, next, lastCut] = [best, new Float64Array(n + 1), new Int32Array(n + 1)];
    // The best cut moves right as the run grows, so each half need search only its own side.
    const solve = (firstEnd: number, lastEnd: number, low: number, high: number) => {
      if (firstEnd > lastEnd) return;
      const end = (firstEnd + lastEnd) >>> 1;
      let most = -Infinity;
      for (let cut = low; cut <= high && cut < end; cut++) {
        const gain = fewer[cut] + gainOf(cut, end);
        if (gain <= most + tie) continue;
        most = gain;
        lastCut[end] = cut;
      }
      next[end] = most;
      solve(firstEnd, end - 1, low, lastCut[end]);
      solve(end + 1, lastEnd, lastCut[end], high);
    };
    solve(count === classes ? n : count, n, count - 1, n - 1);
    best = next;
    lastCuts.push(lastCut);
  }

  const breaks: number[] = [];
  let end = n;
  for (const lastCut of lastCuts.reverse()) {
    end = lastCut[end];
    breaks.unshift(values[end - 1]);
  }
  return breaks;
}
