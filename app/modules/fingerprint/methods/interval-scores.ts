// How well the draws of a share describe its known value.
import { centralInterval } from "../../../math/statistics/statistics.ts";

/** The continuous ranked probability score (Gneiting and Raftery 2007). Less is better. */
export function crps(sorted: Float64Array, truth: number): number {
  const count = sorted.length;
  let sum = 0;
  for (let i = 0; i < count; i++)
    sum += Math.abs(sorted[i] - truth) - ((2 * i + 1 - count) * sorted[i]) / count;
  return sum / count;
}

/** Scores one source's intervals, which have equal tails and include their ends. */
export class IntervalScores {
  count = 0;
  /** The confidences, in percent, whose coverage is counted. */
  readonly levels: number[];
  private readonly held: number[];
  private readonly sums = { width: 0, crps: 0 };

  constructor(private readonly confidence: number) {
    const levels = new Set([10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99, confidence]);
    this.levels = [...levels].sort((a, b) => a - b);
    this.held = this.levels.map(() => 0);
  }

  add(truth: number, sorted: Float64Array): void {
    this.count++;
    this.sums.crps += crps(sorted, truth);
    this.levels.forEach((level, i) => {
      const [lower, upper] = centralInterval(sorted, level);
      if (lower <= truth && truth <= upper) this.held[i]++;
      if (level === this.confidence) this.sums.width += upper - lower;
    });
  }

  /** In percent, at one of the `levels`. */
  coverageAt(level: number): number {
    return (100 * this.held[this.levels.indexOf(level)]) / this.count;
  }

  scores() {
    return {
      coverage: this.coverageAt(this.confidence),
      coverage50: this.coverageAt(50),
      width: this.sums.width / this.count,
      crps: this.sums.crps / this.count,
    };
  }
}
