// The regression of the area-based approach (Næsset 2002), with a jackknife covariance and a
// cross-validation that both leave out whole groups of plots. Variables are standardised within.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { listed } from "../../../common/numbers.ts";
import { studentLimit } from "../../../math/statistics/distributions.ts";
import { ProductSums, solveNormalEquations } from "../../../math/statistics/least-squares.ts";
import { sumOf, summarise } from "../../../math/statistics/statistics.ts";
import { bestSubset } from "./best-subset.ts";

export type Transform = "none" | "log" | "log-log";

export interface PlotData {
  ids: string[];
  observed: Float64Array;
  metrics: { name: string; values: Float64Array }[];
  /** The plots of each group. */
  groups: Uint32Array[];
}

export interface ModelSettings {
  transform: Transform;
  /** The most predictors to select. Without it, all the metrics are predictors. */
  select?: number;
  /** From 0 to 1. */
  confidence: number;
}

export interface Predictor {
  name: string;
  /** The plots' range, as measured. */
  min: number;
  max: number;
  /** Of the working scale. */
  centre: number;
  spread: number;
}

export type PlotModel = ReturnType<typeof fitPlotModel>;

/** Beyond this variance inflation, rounding decides the coefficients. */
const COLLINEAR = 1e10;

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** x M xᵀ */
export function quadratic(matrix: Float64Array[], x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * dot(matrix[i], x);
  return sum;
}

function standardise(values: Float64Array, takesLog: boolean) {
  const working = takesLog ? values.map(Math.log) : values;
  const { mean: centre, stdDev: spread } = summarise(working);
  return { centre, spread, working, scores: working.map((value) => (value - centre) / spread) };
}

/** The share of the variance that the members of a group have in common, by analysis of variance. */
function intraclassCorrelation(residuals: Float64Array, groups: Uint32Array[]): number {
  const count = residuals.length;
  if (groups.length === count) return NaN;
  // The residuals' own mean is 0.
  const betweenSum = sumOf(
    groups.map((rows) => sumOf(Array.from(rows, (row) => residuals[row])) ** 2 / rows.length),
  );
  const between = betweenSum / (groups.length - 1);
  const within = (dot(residuals, residuals) - betweenSum) / (count - groups.length);
  const size =
    (count - sumOf(groups.map((rows) => rows.length ** 2)) / count) / (groups.length - 1);
  return Math.max(0, (between - within) / (between + (size - 1) * within));
}

export function fitPlotModel(data: PlotData, settings: ModelSettings, feedback: Feedback) {
  const { ids, observed, metrics, groups } = data;
  const { transform, select, confidence } = settings;
  const count = observed.length;
  const target = standardise(observed, transform !== "none");
  const columns = metrics.map(({ values }) => standardise(values, transform === "log-log"));
  const rows = ids.map((_, i) =>
    Float64Array.of(1, ...columns.map(({ scores }) => scores[i]), target.scores[i]),
  );
  const sums = new ProductSums(columns.length + 2);
  for (const row of rows) sums.add(row);
  const choose = () => (select ? bestSubset(sums, columns.length, select) : [...columns.keys()]);

  /** Fits the plots that are in `sums`, which are all but `leftOut`. */
  function fit(subset: number[], leftOut: number[] = []) {
    const terms = [0, ...subset.map((place) => place + 1)];
    const without = leftOut.length > 0 ? `Without ${listed(leftOut.map((i) => ids[i]))}, ` : "";
    const degrees = count - leftOut.length - terms.length;
    if (degrees < 1) {
      throw new Refusal(
        `${without}too few plots are left to test the model. Use smaller groups or fewer predictors.`,
        "groupField",
      );
    }
    const products = (i: number) => Float64Array.from(terms, (j) => sums.sum(i, j));
    const inverse = terms.map((own, place) => {
      const unit = Float64Array.from(terms, (term) => Number(term === own));
      const { solution, determined } = solveNormalEquations(terms.map(products), unit);
      if (determined && solution[place] * count < COLLINEAR) return solution;
      throw new Refusal(
        `${without}${without ? "the" : "The"} predictors (${listed(subset.map((i) => metrics[i].name))}) are collinear: ` +
          "one is constant, or follows from the others. Leave it out.",
        select ? "candidates" : "predictors",
      );
    });
    const right = products(columns.length + 1);
    const beta = Float64Array.from(inverse, (line) => target.spread * dot(line, right));
    beta[0] += target.centre;
    const design = rows.map((row) => Float64Array.from(terms, (term) => row[term]));
    const residuals = target.working.map((value, i) => value - dot(design[i], beta));
    const squares = sumOf(residuals.map((error, i) => (leftOut.includes(i) ? 0 : error ** 2)));
    const variance = squares / degrees;
    const predict = (i: number) => backTransform(dot(design[i], beta), variance, transform);
    return { beta, inverse, design, residuals, squares, variance, degrees, predict };
  }

  const chosen = choose();
  const whole = fit(chosen);
  const covariance = whole.inverse.map((line) => new Float64Array(line.length));
  const predicted = new Float64Array(count);
  const limits = new Map<number, number>();
  let covered = 0;
  groups.forEach((members, done) => {
    feedback.progress(done / groups.length);
    const group = [...members];
    for (const i of group) sums.add(rows[i], -1);
    const same = fit(chosen, group);
    const shift = same.beta.map((value, j) => value - whole.beta[j]);
    covariance.forEach((line, j) => shift.forEach((value, l) => (line[l] += shift[j] * value)));
    const subset = choose();
    const fold = String(subset) === String(chosen) ? same : fit(subset, group);
    if (!limits.has(fold.degrees)) limits.set(fold.degrees, studentLimit(confidence, fold.degrees));
    for (const i of group) {
      predicted[i] = fold.predict(i);
      const error = Math.sqrt(fold.variance * (1 + quadratic(fold.inverse, fold.design[i])));
      if (Math.abs(fold.residuals[i]) <= limits.get(fold.degrees)! * error) covered++;
      sums.add(rows[i]);
    }
  });

  const predictors = chosen.map((place): Predictor => {
    const { min, max } = summarise(metrics[place].values);
    const { centre, spread } = columns[place];
    return { name: metrics[place].name, min, max, centre, spread };
  });
  const errors = predicted.map((value, i) => value - observed[i]);
  const rmse = Math.sqrt(dot(errors, errors) / count);
  const { mean, stdDev } = summarise(observed);
  return {
    transform,
    predictors,
    /** With `covariance` and `inverse` (of XᵀX), for the standardised predictors. */
    beta: whole.beta,
    covariance,
    inverse: whole.inverse,
    variance: whole.variance,
    greatestLeverage: summarise(whole.design.map((row) => quadratic(whole.inverse, row))).max,
    degrees: Math.min(whole.degrees, groups.length - 1),
    r2: 1 - whole.squares / (count * target.spread ** 2),
    /** NaN if each plot is alone. */
    correlation: intraclassCorrelation(whole.residuals, groups),
    fitted: observed.map((_, i) => whole.predict(i)),
    predicted,
    cv: {
      rmse,
      rmsePercent: (100 * rmse) / mean,
      bias: sumOf(errors) / count,
      r2: 1 - (rmse / stdDev) ** 2,
      coverage: (100 * covered) / count,
    },
  };
}

/** The mean on the original scale, after Baskerville (1972). */
export function backTransform(working: number, variance: number, transform: Transform): number {
  return transform === "none" ? working : Math.exp(working + variance / 2);
}

/** For the predictors in their own units, with the intercept first. */
export function coefficientsOf({ predictors, beta, covariance }: PlotModel) {
  const intercept = Float64Array.of(1, ...predictors.map(({ centre, spread }) => -centre / spread));
  const slopes = predictors.map(({ spread }, i) =>
    beta.map((_, j) => (j === i + 1 ? 1 / spread : 0)),
  );
  return [intercept, ...slopes].map((weights, i) => ({
    term: predictors[i - 1]?.name ?? "intercept",
    estimate: dot(weights, beta),
    se: Math.sqrt(quadratic(covariance, weights)),
  }));
}
