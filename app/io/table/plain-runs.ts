// The fast way through a large table: runs of rows that hold only plain numbers go to a kernel.
import type { Row } from "./row.ts";

const RUN_VALUES = 2 ** 18;
/** A shorter run is not worth the call. */
const SHORT_RUN = 16;
const LONGEST_PAUSE = 4096;

/** What is done with the numbers of one column. */
export interface PlainReader {
  /** The decimal mark that they may have. With 0, they have none. */
  readonly markByte: number;
  /** A run ends before any of these values. */
  readonly specialValues: number[];
  addPlain(values: Float64Array): void;
}

export class PlainRuns {
  private readonly targets: Int32Array;
  private readonly values: Float64Array;
  /** The rows to pass over before the next try, and how many that was last time. */
  private waiting = 0;
  private pause = 0;

  /** Each reader has its place among a row's `width` cells. */
  constructor(
    private readonly readers: readonly PlainReader[],
    places: readonly number[],
    width: number,
  ) {
    this.targets = Int32Array.from({ length: width }, (_, place) => places.indexOf(place));
    this.values = new Float64Array(RUN_VALUES + readers.length);
  }

  /** Moves `row` on over the plain rows after it, and puts them into any `columns`. Gives their number. */
  take(row: Row, columns?: readonly Float64Array[], start = 0): number {
    if (!row.takePlainRows || this.waiting-- > 0) return 0;
    const { readers, targets } = this;
    const free = columns ? columns[0].length - start : Infinity;
    const room = Math.min(free, Math.ceil(RUN_VALUES / readers.length));
    const values = this.values.subarray(0, room * readers.length);
    const marks = Uint8Array.from(readers, (reader) => reader.markByte);
    const stops = Float64Array.from(new Set(readers.flatMap((reader) => reader.specialValues)));
    const count = row.takePlainRows({ targets, marks, stops, room, values });
    readers.forEach((reader, k) => {
      const own = values.subarray(k * room, k * room + count);
      columns?.[k].set(own, start);
      reader.addPlain(own);
    });
    this.pause = count < SHORT_RUN ? Math.min(2 * this.pause + 1, LONGEST_PAUSE) : 0;
    this.waiting = this.pause;
    return count;
  }
}
