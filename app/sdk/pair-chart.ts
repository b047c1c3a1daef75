// Pairs of values against each other, with the 1:1 line.
import { counted, roundedRange } from "../common/numbers.ts";
import type { Chart } from "../contract/chart.ts";
import { Random } from "../math/statistics/random.ts";

const SAMPLE_SIZE = 1500;

/** An even sample of the common cells, of a size that a chart can hold (Li's reservoir, 1994). */
export class PairSample {
  readonly a: number[] = [];
  readonly b: number[] = [];
  private readonly random = new Random(1);
  private threshold = 1;
  private skip = 0;

  add(a: Float64Array, b: Float64Array): void {
    for (let i = 0; i < a.length; i++) {
      if (Number.isNaN(a[i] - b[i]) || this.skip-- > 0) continue;
      const place = this.a.length < SAMPLE_SIZE ? this.a.length : this.random.below(SAMPLE_SIZE);
      this.a[place] = Number(a[i].toPrecision(6));
      this.b[place] = Number(b[i].toPrecision(6));
      this.skip = this.a.length < SAMPLE_SIZE ? 0 : this.nextSkip();
    }
  }

  private nextSkip(): number {
    this.threshold *= (1 - this.random.uniform()) ** (1 / SAMPLE_SIZE);
    return Math.floor(Math.log(1 - this.random.uniform()) / Math.log1p(-this.threshold));
  }
}

export function scatterChart(
  { a, b }: PairSample,
  {
    title,
    labels,
    of: [count, noun],
    unit,
  }: {
    title: string;
    labels: [a: string, b: string];
    of: [count: number, noun: string];
    unit?: string;
  },
): Chart {
  const ends = roundedRange([Math.min(...a, ...b), Math.max(...a, ...b)]);
  const [min, max] = ends;
  return {
    title,
    caption:
      count > a.length
        ? `A random ${a.length} of ${counted(count, noun)}. The line is 1:1.`
        : "The line is 1:1.",
    x: { label: labels[1], unit, min, max },
    y: { label: labels[0], unit, min, max },
    equalScales: true,
    series: [
      { type: "points", x: b, y: a, size: 3 },
      { type: "line", x: ends, y: ends, dashed: true, colour: "#888888" },
    ],
  };
}
