// Ecosynth's noise filter (Dandois and Ellis 2013): a point goes if its height is too many standard
// deviations from the mean, first of the whole cloud and then of what is left in its cell.
import type { Extent } from "../../../contract/data.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import type { Summary } from "../../../math/statistics/statistics.ts";
import { CellNumbers } from "./cell-numbers.ts";

export interface ZScoreLimits {
  /** A limit of 0 turns its pass off. */
  globalSigmas: number;
  localSigmas: number;
  cellSize: number;
}

/** Keeps rounding from taking the points of a level cell. */
const SLACK = 1e-9;

/** Give it all points through `learn`, call `settle`, and then ask it to `judge` them. */
export class ZScoreFilter {
  /** The heights that the global pass keeps. */
  readonly low: number;
  readonly high: number;
  private readonly numbers: CellNumbers;
  /** For each cell: its count, its first height, and the sums of differences from that and of their squares. */
  private sums = new Float64Array(0);
  /** For each cell: its mean, and how far from that a height may be. */
  private limits = new Float64Array(0);

  /** `heights` and `extent` are those of the whole cloud. */
  constructor(
    private readonly settings: ZScoreLimits,
    heights: Summary,
    extent: Extent,
  ) {
    const reach =
      settings.globalSigmas > 0 ? settings.globalSigmas * heights.stdDev + SLACK : Infinity;
    [this.low, this.high] = [heights.mean - reach, heights.mean + reach];
    this.numbers = new CellNumbers(extent, settings.cellSize, heights.count);
  }

  get isLocal(): boolean {
    return this.settings.localSigmas > 0;
  }

  learn(x: Float64Array, y: Float64Array, z: Float64Array): void {
    const cells = this.numbers.of(x, y);
    const { low, high } = this;
    const sums = this.withRoomFor(this.numbers.count);
    for (let i = 0; i < z.length; i++) {
      if (z[i] < low || z[i] > high) continue;
      const at = 4 * cells[i];
      if (sums[at]++ === 0) sums[at + 1] = z[i];
      const difference = z[i] - sums[at + 1];
      sums[at + 2] += difference;
      sums[at + 3] += difference * difference;
    }
  }

  private withRoomFor(cells: number): Float64Array {
    if (this.sums.length < 4 * cells) {
      requireMemory(200 * cells, `Judging heights in ${cells} cells`, "Choose larger cells.");
      const larger = new Float64Array(Math.max(4 * cells, 2 * this.sums.length));
      larger.set(this.sums);
      this.sums = larger;
    }
    return this.sums;
  }

  /** Gives the share of the points that lie in cells which cannot lose one. */
  settle(): number {
    const { sums } = this;
    const { localSigmas } = this.settings;
    const limits = (this.limits = new Float64Array(sums.length / 2));
    let [points, safe] = [0, 0];
    for (let cell = 0; 4 * cell < sums.length; cell++) {
      const count = sums[4 * cell];
      const mean = sums[4 * cell + 2] / count;
      const variance = Math.max(0, sums[4 * cell + 3] / count - mean * mean);
      limits[2 * cell] = sums[4 * cell + 1] + mean;
      limits[2 * cell + 1] = localSigmas * Math.sqrt(variance) + SLACK;
      points += count;
      // No z-score can exceed the root of n - 1.
      if (count <= localSigmas ** 2 + 1) safe += count;
    }
    this.sums = new Float64Array(0);
    return safe / points;
  }

  /** The rising places of the points to remove, and how many of those the global pass takes. */
  judge(
    x: Float64Array,
    y: Float64Array,
    z: Float64Array,
  ): { removed: Uint32Array; global: number } {
    const { low, high, limits } = this;
    const cells = this.isLocal ? this.numbers.of(x, y) : undefined;
    const removed: number[] = [];
    let global = 0;
    for (let i = 0; i < z.length; i++) {
      if (z[i] < low || z[i] > high) {
        removed.push(i);
        global++;
      } else if (cells && Math.abs(z[i] - limits[2 * cells[i]]) > limits[2 * cells[i] + 1]) {
        removed.push(i);
      }
    }
    return { removed: Uint32Array.from(removed), global };
  }
}
