import type { Histogram } from "./statistics.ts";

const MOST_BINS = 96;

/** A histogram of values whose range is not known beforehand. Its bins double in width as needed. */
export class GrowingHistogram {
  private width = 2 ** -20;
  /** The first bin starts at `first` times the width. */
  private first = 0;
  private counts = new Float64Array(0);
  private low = Infinity;
  private high = -Infinity;

  /** Values that are not finite are skipped. */
  add(values: ArrayLike<number>): this {
    let { low, high } = this;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value < low && value > -Infinity) low = value;
      if (value > high && value < Infinity) high = value;
    }
    if (low > high) return this;
    this.cover(low, high);
    const [{ counts, first }, perUnit] = [this, 1 / this.width];
    for (let i = 0; i < values.length; i++) {
      if (values[i] >= low && values[i] <= high) counts[Math.floor(values[i] * perUnit) - first]++;
    }
    return this;
  }

  private cover(low: number, high: number): void {
    let { width } = this;
    const binOf = (value: number) => Math.floor(value / width);
    while (!(binOf(high) - binOf(low) < MOST_BINS)) width *= 2;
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
