// Long series and large grids cut down to the few thousand numbers that a chart can hold.
import { summarise } from "../statistics/statistics.ts";

/** Runs of neighbouring entries, each of which a chart shows as one. */
export class Thinning {
  /** Where each run starts, and where the last ends. */
  readonly starts = [0];

  /** With `log`, the runs are of equal width on a logarithmic axis that counts from 1. */
  constructor(length: number, most: number, log = false) {
    for (let run = 1; run <= most; run++) {
      const end = Math.round(log ? (length + 1) ** (run / most) - 1 : (length * run) / most);
      if (end > this.starts.at(-1)!) this.starts.push(end);
    }
  }

  private runs<T>(each: (start: number, end: number) => T): T[] {
    return this.starts.slice(1).map((end, i) => each(this.starts[i], end));
  }

  /** The middle of each run, on an axis that starts at `first`. */
  places(first: number, step: number): number[] {
    return this.runs((start, end) => rounded(first + (step * (start + end - 1)) / 2, 12));
  }

  of(values: Float64Array, statistic: "mean" | "min" | "max" = "mean"): number[] {
    return this.runs((start, end) => rounded(summarise(values.subarray(start, end))[statistic], 8));
  }

  /** The means of a grid's blocks, by rows. This thins the columns, and `rows` the rows. */
  blocks(values: Float64Array, rows: Thinning): number[][] {
    const columns = this.starts.at(-1)!;
    return rows.runs((firstRow, endRow) =>
      this.runs((start, end) => {
        let [sum, count] = [0, 0];
        for (let row = firstRow; row < endRow; row++) {
          for (let i = row * columns + start; i < row * columns + end; i++) {
            if (Number.isNaN(values[i])) continue;
            sum += values[i];
            count++;
          }
        }
        return rounded(sum / count, 6);
      }),
    );
  }
}

const rounded = (value: number, digits: number) => Number(value.toPrecision(digits));
