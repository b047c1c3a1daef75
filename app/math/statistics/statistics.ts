// Summaries of numbers. All of them skip NaN, and give NaN where there is no answer.
import { blockMoments, isFloats } from "../../../native/cell-passes.ts";

export interface Summary {
  count: number;
  min: number;
  max: number;
  mean: number;
  /** With the divisor n. */
  stdDev: number;
  /** With the divisor n - 1. */
  sampleStdDev: number;
}

/** From this length on, the kernel is worth its call. */
const LONG_BLOCK = 1024;

/** The count, least, greatest, mean and sum of squared deviations. */
function momentsOf(values: ArrayLike<number>): Iterable<number> {
  if (values.length >= LONG_BLOCK && isFloats(values)) {
    const moments = new Float64Array(5);
    blockMoments({ values, moments });
    return moments;
  }
  let [count, min, max, sum, squares] = [0, Infinity, -Infinity, 0, 0];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    count++;
    sum += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const mean = sum / count;
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] - mean;
    if (!Number.isNaN(deviation)) squares += deviation * deviation;
  }
  return [count, min, max, mean, squares];
}

/** Gathers a summary from one block of values after another. */
export class Moments {
  private count = 0;
  private min = Infinity;
  private max = -Infinity;
  private mean = 0;
  private squares = 0;

  add(values: ArrayLike<number>): this {
    return this.pool(momentsOf(values));
  }

  addRepeated(value: number, times: number): this {
    return this.pool([times, value, value, value, 0]);
  }

  private pool([count, least, greatest, mean, squares]: Iterable<number>): this {
    if (count === 0) return this;
    const [min, max] = [Math.min(least, this.min), Math.max(greatest, this.max)];
    // Pooled as in Chan, Golub and LeVeque (1983), which keeps the digits of large means.
    const total = this.count + count;
    const gap = mean - this.mean;
    this.squares += squares + (gap * gap * this.count * count) / total;
    this.mean += (gap * count) / total;
    Object.assign(this, { count: total, min, max });
    return this;
  }

  summary(): Summary {
    const { count, min, max, mean, squares } = this;
    if (count === 0)
      return { count, min: NaN, max: NaN, mean: NaN, stdDev: NaN, sampleStdDev: NaN };
    const sampleStdDev = count > 1 ? Math.sqrt(squares / (count - 1)) : NaN;
    return { count, min, max, mean, stdDev: Math.sqrt(squares / count), sampleStdDev };
  }
}

export function summarise(values: ArrayLike<number>): Summary {
  return new Moments().add(values).summary();
}

/** Gathers Pearson's correlation over the pairs in which both values are valid. */
export class Correlation {
  private count = 0;
  private origin?: [number, number];
  private sums = { x: 0, y: 0, xx: 0, yy: 0, xy: 0 };

  add(xs: ArrayLike<number>, ys: ArrayLike<number>): this {
    let { x, y, xx, yy, xy } = this.sums;
    let first = 0;
    while (first < xs.length && Number.isNaN(xs[first] + ys[first])) first++;
    if (first === xs.length) return this;
    // Sums about the first pair keep their digits when the values lie far from zero.
    const [x0, y0] = (this.origin ??= [xs[first], ys[first]]);
    for (let i = first; i < xs.length; i++) {
      const dx = xs[i] - x0;
      const dy = ys[i] - y0;
      if (Number.isNaN(dx + dy)) continue;
      this.count++;
      x += dx;
      y += dy;
      xx += dx * dx;
      yy += dy * dy;
      xy += dx * dy;
    }
    this.sums = { x, y, xx, yy, xy };
    return this;
  }

  value(): number {
    const { count: n, sums: s } = this;
    const spread = Math.sqrt((s.xx - (s.x * s.x) / n) * (s.yy - (s.y * s.y) / n));
    return Math.max(-1, Math.min(1, ratio(s.xy - (s.x * s.y) / n, spread)));
  }
}

/** Unlike the others here, it is NaN if any value is. */
export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function ratio(numerator: number, denominator: number): number {
  return denominator === 0 ? NaN : numerator / denominator;
}

/** A sorted copy without the NaNs. */
export function sortedValid(values: ArrayLike<number>): Float64Array {
  const valid = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) valid[count++] = values[i];
  return valid.subarray(0, count).sort();
}

/** The percentile (0 to 100) of sorted values: linear, at the position (n - 1) · p / 100. */
export function percentile(sorted: ArrayLike<number>, p: number): number {
  if (sorted.length === 0) return NaN;
  const position = ((sorted.length - 1) * p) / 100;
  const below = Math.floor(position);
  const share = position - below;
  return share === 0 ? sorted[below] : sorted[below] + share * (sorted[below + 1] - sorted[below]);
}

/** The limits that hold `confidence` per cent of sorted values, with equal tails. */
export function centralInterval(sorted: ArrayLike<number>, confidence: number): [number, number] {
  return [percentile(sorted, 50 - confidence / 2), percentile(sorted, 50 + confidence / 2)];
}

export interface Histogram {
  edges: number[];
  counts: number[];
}

/** Equal bins over a range, which is widened by 0.5 each way if its ends are equal. */
export function emptyHistogram(bins: number, [min, max]: readonly number[]): Histogram {
  const [low, high] = min === max ? [min - 0.5, max + 0.5] : [min, max];
  const edges = Array.from({ length: bins + 1 }, (_, i) => low + ((high - low) * i) / bins);
  edges[bins] = high;
  return { edges, counts: new Array<number>(bins).fill(0) };
}

/** A bin includes its lower limit, and the last its upper limit too. Others are not counted. */
export function addToHistogram({ edges, counts }: Histogram, values: ArrayLike<number>): void {
  const bins = counts.length;
  const [low, high] = [edges[0], edges[bins]];
  const scale = bins / (high - low);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value >= low && value <= high)) continue;
    let bin = Math.min(Math.floor((value - low) * scale), bins - 1);
    // Rounding can put a value that lies on an edge one bin off.
    if (value < edges[bin]) bin--;
    else if (bin < bins - 1 && value >= edges[bin + 1]) bin++;
    counts[bin]++;
  }
}

export function histogram(
  values: ArrayLike<number>,
  bins: number,
  range?: readonly number[],
): Histogram {
  const { min, max, count } = summarise(range ? [] : values);
  const result = emptyHistogram(bins, range ?? (count ? [min, max] : [0, 1]));
  addToHistogram(result, values);
  return result;
}

/** The standard normal quantile, by Newton's method on a series for the distribution function. */
export function normalQuantile(probability: number): number {
  if (!(probability > 0 && probability < 1)) return NaN;
  let z = 0;
  for (let round = 0; round < 100; round++) {
    let sum = z;
    for (let term = z, k = 3; Math.abs(term) > 1e-17 * Math.abs(sum); k += 2) {
      term *= (z * z) / k;
      sum += term;
    }
    const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
    const change = (probability - 0.5) / density - sum;
    z += change;
    if (Math.abs(change) < 1e-13) break;
  }
  return z;
}
