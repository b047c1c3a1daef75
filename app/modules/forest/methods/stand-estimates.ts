// From a model to cells, and from cells to the mean of a stand with its error: model-based
// (McRoberts 2006; Breidenbach et al. 2016) and model-assisted (Särndal et al. 1992).
import type { Window } from "../../../math/grid/grid.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { backTransform, dot, quadratic, type PlotData, type PlotModel } from "./plot-model.ts";

export const [OUTSIDE_RANGE, UNUSUAL_COMBINATION] = [1, 2];
export const LEAST_ASSISTED_GROUPS = 5;

export type PredictedCells = ReturnType<typeof predictCells>;

/** `bands` hold the predictors of a window. A cell that lacks one, or its logarithm, is NaN. */
export function predictCells(model: PlotModel, window: Window, bands: Float64Array[]) {
  const { predictors, transform, beta, variance } = model;
  const size = window.columns * window.rows;
  const [values, errors, flags] = [0, 1, 2].map(() => new Float64Array(size).fill(NaN));
  const deviations = new Float64Array(size);
  const gradients = new Float64Array(size * beta.length);
  const deviation = Math.sqrt(transform === "none" ? variance : Math.expm1(variance));
  const mostLeverage = model.greatestLeverage * (1 + 1e-6);
  const x = new Float64Array(beta.length).fill(1);
  let withoutLogarithm = 0;
  for (let cell = 0; cell < size; cell++) {
    let isOutside = false;
    let sum = 0;
    for (let j = 0; j < predictors.length; j++) {
      const { min, max, centre, spread } = predictors[j];
      const value = bands[j][cell];
      sum += value;
      if (value < min || value > max) isOutside = true;
      x[j + 1] = ((transform === "log-log" ? Math.log(value) : value) - centre) / spread;
    }
    const working = dot(x, beta);
    if (!Number.isFinite(working)) {
      if (!Number.isNaN(sum)) withoutLogarithm++;
      continue;
    }
    values[cell] = backTransform(working, variance, transform);
    const slope = transform === "none" ? 1 : values[cell];
    for (let j = 0; j < x.length; j++) gradients[cell * x.length + j] = slope * x[j];
    deviations[cell] = slope * deviation;
    errors[cell] = slope * Math.sqrt(quadratic(model.covariance, x) + deviation ** 2);
    if (isOutside) flags[cell] = OUTSIDE_RANGE;
    else flags[cell] = quadratic(model.inverse, x) > mostLeverage ? UNUSUAL_COMBINATION : 0;
  }
  return { window, values, errors, flags, deviations, gradients, withoutLogarithm };
}

/** Sums over a stand's predicted cells, each weighted by its share in the stand. */
export class StandSums {
  cells = 0;
  values = 0;
  flagged = 0;
  variances = 0;
  deviations = 0;
  readonly gradient: Float64Array;

  constructor(terms: number) {
    this.gradient = new Float64Array(terms);
  }

  /** `shares` are those of `part`, a window within the block. By default all cells count in full. */
  add(block: PredictedCells, part = block.window, shares?: Float64Array): void {
    const { window, values, flags, deviations, gradients } = block;
    const { gradient } = this;
    for (let row = 0, i = 0; row < part.rows; row++) {
      let cell = (part.row + row - window.row) * window.columns + part.column - window.column;
      for (let column = 0; column < part.columns; column++, cell++, i++) {
        const weight = shares ? shares[i] : 1;
        if (weight === 0 || Number.isNaN(values[cell])) continue;
        this.cells += weight;
        this.values += weight * values[cell];
        if (flags[cell] > 0) this.flagged += weight;
        this.variances += weight * deviations[cell] ** 2;
        this.deviations += weight * deviations[cell];
        for (let j = 0; j < gradient.length; j++) {
          gradient[j] += weight * gradients[cell * gradient.length + j];
        }
      }
    }
  }
}

/** The mean of some stands together. `correlation` holds within each, and not between them. */
export function modelBased(model: PlotModel, stands: StandSums[], correlation: number) {
  const total = (part: (stand: StandSums) => number) => sumOf(stands.map(part));
  const cells = total((stand) => stand.cells);
  const gradient = model.beta.map((_, j) => total((stand) => stand.gradient[j]));
  const residual =
    (1 - correlation) * total((stand) => stand.variances) +
    correlation * total((stand) => stand.deviations ** 2);
  return {
    cells,
    mean: total((stand) => stand.values) / cells,
    se: Math.sqrt(quadratic(model.covariance, gradient) + residual) / cells,
    extrapolated: (100 * total((stand) => stand.flagged)) / cells,
  };
}

/** Corrects a mean by the residuals of the plots that lie in its area. NaN if they are too few. */
export function modelAssisted(
  { fitted, predicted }: PlotModel,
  { observed, groups }: PlotData,
  mean: number,
  isInside: (plot: number) => boolean,
) {
  const inside = groups.map((group) => [...group].filter(isInside)).filter(({ length }) => length);
  if (inside.length < LEAST_ASSISTED_GROUPS || Number.isNaN(mean)) return { mean: NaN, se: NaN };
  const plots = inside.flat();
  const errorOf = (plot: number) => predicted[plot] - observed[plot];
  const meanError = sumOf(plots.map(errorOf)) / plots.length;
  const squares = inside.map((group) => sumOf(group.map((plot) => errorOf(plot) - meanError)) ** 2);
  return {
    mean: mean + sumOf(plots.map((plot) => observed[plot] - fitted[plot])) / plots.length,
    se: Math.sqrt((inside.length / (inside.length - 1)) * sumOf(squares)) / plots.length,
  };
}

/** Of a stand or the whole area. NaN where there is none. */
export interface Estimate {
  coveredHa: number;
  mean: number;
  se: number;
  lower: number;
  upper: number;
  total: number;
  totalSe: number;
  /** A percentage of the covered area. */
  extrapolated: number;
  plots: number;
  assistedMean: number;
  assistedSe: number;
}
