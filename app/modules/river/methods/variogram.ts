// The variogram of a raster along its rows and columns, and a spherical model with a nugget for it.
import type { Samples } from "../../../math/grid/sampling.ts";

/** Each list is by lag, from 1 cell on. */
export class Variogram {
  readonly pairs: Float64Array;
  private readonly squares: Float64Array;

  constructor(readonly lags: number) {
    this.pairs = new Float64Array(lags);
    this.squares = new Float64Array(lags);
  }

  /**
   * Adds the pairs that start in a block.
   * @param cells the block, with a margin of `lags` cells to its right and below it
   */
  add({ columns: width, rows: height, values }: Samples): void {
    const { lags } = this;
    for (let row = 0; row < height - lags; row++) {
      const end = (row + 1) * width - lags;
      for (let start = row * width; start < end; start++) {
        if (Number.isNaN(values[start])) continue;
        const first = start;
        while (start < end && !Number.isNaN(values[start])) start++;
        for (let lag = 1; lag <= lags; lag++) {
          this.addRun(values, first, start, lag, lag);
          this.addRun(values, first, start, lag, lag * width);
        }
      }
    }
  }

  private addRun(
    values: ArrayLike<number>,
    first: number,
    end: number,
    lag: number,
    apart: number,
  ): void {
    let pairs = 0;
    let squares = 0;
    for (let i = first; i < end; i++) {
      const difference = values[i + apart] - values[i];
      if (Number.isNaN(difference)) continue;
      pairs++;
      squares += difference * difference;
    }
    this.pairs[lag - 1] += pairs;
    this.squares[lag - 1] += squares;
  }

  /** NaN at a lag with no pairs. */
  get semivariances(): Float64Array {
    return this.squares.map((sum, i) => sum / (2 * this.pairs[i]));
  }
}

export interface SphericalModel {
  nugget: number;
  /** Of the correlated part alone. */
  sill: number;
  /** In cells. */
  range: number;
}

export function semivarianceAt({ nugget, sill, range }: SphericalModel, lag: number): number {
  const h = Math.min(lag / range, 1);
  return nugget + sill * (1.5 * h - 0.5 * h ** 3);
}

/** By least squares with weights pairs / lag², trying ranges a tenth of a cell apart. It needs some pairs. */
export function fitSpherical({
  lags,
  pairs,
  semivariances,
}: Pick<Variogram, "lags" | "pairs" | "semivariances">): SphericalModel {
  const points = Array.from(pairs, (count, i) => ({
    lag: i + 1,
    weight: count / (i + 1) ** 2,
    value: semivariances[i],
  })).filter(({ weight }) => weight > 0);
  const sum = (term: (lag: number, value: number) => number) =>
    points.reduce((total, { lag, weight, value }) => total + weight * term(lag, value), 0);
  const weights = sum(() => 1);
  const mean = sum((_, value) => value) / weights;
  const misfitOf = (model: SphericalModel) =>
    sum((lag, value) => (semivarianceAt(model, lag) - value) ** 2);

  let best = { nugget: mean, sill: 0, range: 2 };
  let leastMisfit = misfitOf(best);
  for (let tenths = 20; tenths <= 10 * lags; tenths++) {
    const range = tenths / 10;
    const shape = (lag: number) => semivarianceAt({ nugget: 0, sill: 1, range }, lag);
    const meanShape = sum(shape) / weights;
    const sill =
      sum((lag, value) => (shape(lag) - meanShape) * value) /
      sum((lag) => (shape(lag) - meanShape) ** 2);
    if (!(sill > 0 && sill < Infinity)) continue;
    const model = { nugget: mean - sill * meanShape, sill, range };
    if (model.nugget < 0) {
      model.nugget = 0;
      model.sill = sum((lag, value) => shape(lag) * value) / sum((lag) => shape(lag) ** 2);
    }
    const misfit = misfitOf(model);
    if (misfit < leastMisfit) [best, leastMisfit] = [model, misfit];
  }
  return best;
}
