// The overlap of the areas in which two maps lie beyond a threshold.
import { ratio } from "../../../math/statistics/statistics.ts";

export class Overlap {
  /** By code: 0 neither, 1 only a, 2 only b, 3 both. */
  private readonly counts = [0, 0, 0, 0];
  private lesser = 0;
  private greater = 0;

  constructor(
    private readonly threshold: number,
    private readonly side: "above" | "below",
  ) {}

  /** Counts the cells that are valid in both, and gives each its code. */
  add(a: Float64Array, b: Float64Array): Float64Array {
    const sign = this.side === "above" ? 1 : -1;
    const codes = new Float64Array(a.length).fill(NaN);
    for (let i = 0; i < a.length; i++) {
      const x = Math.max(0, sign * (a[i] - this.threshold));
      const y = Math.max(0, sign * (b[i] - this.threshold));
      if (Number.isNaN(x + y)) continue;
      this.counts[(codes[i] = (x > 0 ? 1 : 0) + (y > 0 ? 2 : 0))]++;
      this.lesser += Math.min(x, y);
      this.greater += Math.max(x, y);
    }
    return codes;
  }

  scores() {
    const [neither, onlyA, onlyB, both] = this.counts;
    return {
      cells: neither + onlyA + onlyB + both,
      both,
      onlyA,
      onlyB,
      neither,
      jaccard: ratio(both, both + onlyA + onlyB),
      dice: ratio(2 * both, 2 * both + onlyA + onlyB),
      hitRate: ratio(both, both + onlyB),
      falseAlarmRatio: ratio(onlyA, both + onlyA),
      weightedJaccard: ratio(this.lesser, this.greater),
    };
  }
}
