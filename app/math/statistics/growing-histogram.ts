import { countInBins, finiteRange, isFloats } from "../../../native/cell-passes.ts";
import type { Histogram } from "./statistics.ts";

/** A histogram of values whose range is not known beforehand. Its bins double in width as needed. */
export class GrowingHistogram {
  private width = 2 ** -20;
  /** The first bin starts at `first` times the width. */
  private first = 0;
  private counts = new Float64Array(0);
  private low = Infinity;
  private high = -Infinity;

  constructor(private readonly mostBins = 96) {}

  /** Values that are not finite are skipped. */
  add(given: ArrayLike<number>): this {
    const values = isFloats(given) ? given : new Float64Array(given);
    const range = Float64Array.of(this.low, this.high);
    finiteRange({ values, range });
    const [low, high] = range;
    if (low > high) return this;
    if (low < this.low || high > this.high) this.cover(low, high);
    countInBins({ values, binsPerUnit: 1 / this.width, firstBin: this.first, counts: this.counts });
    return this;
  }

  addRepeated(value: number, times: number): this {
    return this.merge({ edges: [value, value], counts: [times] });
  }

  /** Adds what another of these has counted. */
  merge({ edges, counts }: Histogram): this {
    if (counts.every((count) => count === 0)) return this;
    const ends = [Math.min(this.low, edges[0]), Math.max(this.high, edges.at(-2)!)] as const;
    this.cover(...ends, edges[1] - edges[0]);
    counts.forEach(
      (count, i) => (this.counts[Math.floor(edges[i] / this.width) - this.first] += count),
    );
    return this;
  }

  private cover(low: number, high: number, leastWidth = 0): void {
    let width = Math.max(this.width, leastWidth);
    const binOf = (value: number) => Math.floor(value / width);
    while (!(binOf(high) - binOf(low) < this.mostBins)) width *= 2;
    const counts = new Float64Array(binOf(high) - binOf(low) + 1);
    this.counts.forEach((count, i) => {
      counts[binOf((this.first + i) * this.width) - binOf(low)] += count;
    });
    Object.assign(this, { width, counts, first: binOf(low), low, high });
  }

  result(): Histogram {
    const counts = this.counts.length > 0 ? [...this.counts] : [0];
    const edges = Array.from(
      { length: counts.length + 1 },
      (_, i) => (this.first + i) * this.width,
    );
    return { edges, counts };
  }
}
