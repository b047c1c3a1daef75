// Statistics of the points in each cell, gathered one point at a time.
import { ValuesByCell } from "./values-by-cell.ts";

export const CELL_STATISTICS = {
  min: "Lowest",
  max: "Highest",
  mean: "Mean",
  median: "Median",
  percentile: "Percentile",
  range: "Range",
  stddev: "Standard deviation",
  cv: "Coefficient of variation",
  count: "Number of points",
  density: "Points per square metre",
  "log-density": "Density times its logarithm",
} as const;
export type CellStatistic = keyof typeof CELL_STATISTICS;

/** A mean this close to 0 has no coefficient of variation. */
const ZERO_MEAN = 1e-9;

function needsOf(statistics: readonly CellStatistic[]) {
  const any = (...names: CellStatistic[]) => names.some((name) => statistics.includes(name));
  return {
    min: any("min", "range"),
    max: any("max", "range"),
    mean: any("mean", "stddev", "cv"),
    squares: any("stddev", "cv"),
    values: any("median", "percentile"),
  };
}

export class CellStatistics {
  /** The number of points in each cell. */
  readonly counts: Uint32Array;
  /** The number in all cells. */
  points = 0;
  private readonly min?: Float64Array;
  private readonly max?: Float64Array;
  private readonly mean?: Float64Array;
  /** Sums of squared deviations from the mean (Welford 1962). */
  private readonly squares?: Float64Array;
  private readonly kept?: ValuesByCell;
  private isSorted = false;

  /** @param statistics those that will be asked for: only what they need is kept */
  constructor(cells: number, statistics: readonly CellStatistic[]) {
    const needs = needsOf(statistics);
    this.counts = new Uint32Array(cells);
    if (needs.min) this.min = new Float64Array(cells).fill(Infinity);
    if (needs.max) this.max = new Float64Array(cells).fill(-Infinity);
    if (needs.mean) this.mean = new Float64Array(cells);
    if (needs.squares) this.squares = new Float64Array(cells);
    if (needs.values) this.kept = new ValuesByCell(cells);
  }

  /** A cell of -1, as `cellIndexer` gives outside the grid, and a value of NaN are skipped. */
  add(cell: number, value: number): void {
    if (cell < 0 || Number.isNaN(value)) return;
    this.points++;
    const count = ++this.counts[cell];
    const { min, max, mean, squares, kept } = this;
    if (kept) {
      // The other statistics then come from each cell's sorted values, which lie side by side.
      kept.add(cell, value);
      this.isSorted = false;
      return;
    }
    if (min && value < min[cell]) min[cell] = value;
    if (max && value > max[cell]) max[cell] = value;
    if (mean) {
      const deviation = value - mean[cell];
      mean[cell] += deviation / count;
      if (squares) squares[cell] += deviation * (value - mean[cell]);
    }
  }

  /** Adds a batch of points. `cellAt` is what `cellIndexer` gives. */
  addPoints(
    cellAt: (x: number, y: number) => number,
    x: ArrayLike<number>,
    y: ArrayLike<number>,
    values: ArrayLike<number>,
  ): void {
    for (let i = 0; i < x.length; i++) this.add(cellAt(x[i], y[i]), values[i]);
  }

  /** Adds a batch of points whose cells are known. */
  addAll(cells: Int32Array, values: Float64Array): void {
    for (let i = 0; i < cells.length; i++) this.add(cells[i], values[i]);
  }

  /** An empty cell is NaN, or 0 for a count or density. Standard deviations divide by n - 1. */
  result(
    statistic: CellStatistic,
    options: { percentile?: number; cellSquareMetres?: number } = {},
  ): Float64Array {
    if (!this.isSorted) this.kept?.sort(this.counts, this.summarise.bind(this));
    this.isSorted = true;
    const valueOf = this.valueFunction(
      statistic,
      options.percentile ?? 95,
      options.cellSquareMetres ?? 1,
    );
    const counted = ["count", "density", "log-density"].includes(statistic);
    const values = new Float64Array(this.counts.length).fill(counted ? 0 : NaN);
    for (let cell = 0; cell < values.length; cell++) {
      if (this.counts[cell] > 0) values[cell] = valueOf(cell);
    }
    return values;
  }

  private valueFunction(
    statistic: CellStatistic,
    share: number,
    area: number,
  ): (cell: number) => number {
    const { counts, min, max, mean, squares } = this;
    const stdDev = (cell: number) => Math.sqrt(squares![cell] / (counts[cell] - 1));
    switch (statistic) {
      case "min":
        return (cell) => min![cell];
      case "max":
        return (cell) => max![cell];
      case "range":
        return (cell) => max![cell] - min![cell];
      case "mean":
        return (cell) => mean![cell];
      case "stddev":
        return stdDev;
      case "cv":
        return (cell) => (Math.abs(mean![cell]) <= ZERO_MEAN ? NaN : stdDev(cell) / mean![cell]);
      case "count":
        return (cell) => counts[cell];
      case "density":
        return (cell) => counts[cell] / area;
      case "log-density":
        return (cell) => (counts[cell] / area) * Math.log(counts[cell] / area);
      case "median":
        return (cell) => this.kept!.at(cell, (counts[cell] - 1) / 2);
      case "percentile":
        return (cell) => this.kept!.at(cell, ((counts[cell] - 1) * share) / 100);
    }
  }

  private summarise(cell: number, sorted: Float64Array, start: number): void {
    const count = this.counts[cell];
    const { min, max, mean, squares } = this;
    if (min) min[cell] = sorted[start];
    if (max) max[cell] = sorted[start + count - 1];
    if (!mean) return;
    // Differences from the middle value keep the digits of large means.
    const middle = sorted[start + (count >> 1)];
    let sum = 0;
    let sumOfSquares = 0;
    for (let i = start; i < start + count; i++) {
      sum += sorted[i] - middle;
      sumOfSquares += (sorted[i] - middle) * (sorted[i] - middle);
    }
    mean[cell] = middle + sum / count;
    if (squares) squares[cell] = Math.max(0, sumOfSquares - (sum * sum) / count);
  }
}
