// Exact order statistics of more values than memory holds, in a few passes over them: a histogram
// finds the bins of the wanted ranks, and only those bins' values are then kept and sorted.
import { countBelow } from "../../../math/search.ts";

const MAX_BINS = 2 ** 14;
/** So many values are sorted at once, and so many from one bin. A fuller bin is divided again. */
const FEW_VALUES = 2 ** 9;
const MAX_KEPT_VALUES = 2 ** 20;

export interface Ranked {
  value: number;
  /** How many values are less than it. */
  below: number;
}

/** Give it all values with `add` and call `endPass`, again and again until it is `done`. */
export class RankSearch {
  done = false;
  private kept?: Float64Array;
  private filled = 0;
  private readonly counts: Float64Array;
  private readonly scale: number;
  private least = Infinity;
  private most = -Infinity;
  /** By bin, for those that hold a wanted rank. */
  private parts?: Map<number, RankSearch>;

  /**
   * @param count the number of values, none of which is NaN
   * @param ranks the wanted ones, from 0
   * @param range where most values lie. Others only cost time
   */
  constructor(
    private readonly count: number,
    private readonly ranks: readonly number[],
    private readonly range: readonly [number, number],
    private readonly found = new Map<number, Ranked>(),
    /** The rank of its least value, where it is a part of another search. */
    private readonly offset?: number,
  ) {
    if (count <= (offset === undefined ? FEW_VALUES : MAX_KEPT_VALUES))
      this.kept = new Float64Array(count);
    this.counts = new Float64Array(this.kept ? 0 : Math.min(MAX_BINS, Math.ceil(count / 16)));
    this.scale = this.counts.length / (range[1] - range[0]);
  }

  at(rank: number): Ranked {
    return this.found.get(rank) ?? { value: NaN, below: NaN };
  }

  add(values: Float64Array): void {
    if (this.done) return;
    if (this.parts) this.handOn(values, this.parts);
    else if (this.kept) {
      this.kept.set(values, this.filled);
      this.filled += values.length;
    } else this.tally(values);
  }

  endPass(): void {
    if (this.done) return;
    const { kept, parts, least, most, offset = 0 } = this;
    if (parts) {
      for (const part of parts.values()) part.endPass();
      this.done = [...parts.values()].every((part) => part.done);
    } else if (kept || least === most) {
      kept?.sort();
      for (const rank of this.ranks) {
        const value = kept ? (kept[rank - offset] ?? NaN) : least;
        this.found.set(rank, { value, below: offset + (kept ? countBelow(kept, value) : 0) });
      }
      this.done = true;
    } else this.parts = this.divide();
  }

  private tally(values: Float64Array): void {
    const { counts, scale } = this;
    const [low, last] = [this.range[0], counts.length - 1];
    let { least, most } = this;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      counts[binOf((value - low) * scale, last)]++;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    Object.assign(this, { least, most });
  }

  private handOn(values: Float64Array, parts: Map<number, RankSearch>): void {
    const { scale } = this;
    const [low, last] = [this.range[0], this.counts.length - 1];
    const wanted = new Uint8Array(last + 1);
    const lists = new Map<number, number[]>();
    for (const bin of parts.keys()) {
      wanted[bin] = 1;
      lists.set(bin, []);
    }
    for (let i = 0; i < values.length; i++) {
      const bin = binOf((values[i] - low) * scale, last);
      if (wanted[bin]) lists.get(bin)!.push(values[i]);
    }
    for (const [bin, list] of lists) parts.get(bin)!.add(Float64Array.from(list));
  }

  private divide(): Map<number, RankSearch> {
    const { counts, scale, range, least, most } = this;
    const parts = new Map<number, RankSearch>();
    for (let bin = 0, first = this.offset ?? 0; bin < counts.length; first += counts[bin++]) {
      const count = counts[bin];
      const ranks =
        count > 0 ? this.ranks.filter((rank) => rank >= first && rank < first + count) : [];
      if (ranks.length === 0) continue;
      // A bin that holds all values is spread over their own range, which parts at least its ends.
      const edges = [range[0] + bin / scale, range[0] + (bin + 1) / scale] as const;
      parts.set(
        bin,
        new RankSearch(
          count,
          ranks,
          count === this.count ? [least, most] : edges,
          this.found,
          first,
        ),
      );
    }
    return parts;
  }
}

function binOf(place: number, last: number): number {
  return place >= last ? last : place > 0 ? place | 0 : 0;
}
