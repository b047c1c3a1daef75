// How well predicted yields fit observed ones.
import { sumOf } from "../../../math/statistics/statistics.ts";

export interface Score {
  /** The efficiency of Nash and Sutcliffe (1970). */
  nse: number;
  /** Of the line through the origin that gives predicted from observed. */
  slope: number;
  r2: number;
}

const mean = (values: number[]) => sumOf(values) / values.length;

/** @param exponent 2 for squared errors, and 1 for absolute ones */
export function scoreOf(observed: number[], predicted: number[], exponent: number): Score {
  const gaps = (a: number[], b: (i: number) => number, power: number) =>
    sumOf(a.map((value, i) => Math.abs(value - b(i)) ** power));
  const [meanObserved, meanPredicted] = [mean(observed), mean(predicted)];
  const slope =
    sumOf(observed.map((value, i) => value * predicted[i])) / gaps(observed, () => 0, 2);
  const spread = gaps(predicted, () => meanPredicted, 2);
  return {
    nse:
      1 -
      gaps(observed, (i) => predicted[i], exponent) / gaps(observed, () => meanObserved, exponent),
    slope,
    r2: spread > 0 ? 1 - gaps(predicted, (i) => slope * observed[i], 2) / spread : NaN,
  };
}

/** Unless the observation lies within half to one and a half times the prediction. */
export function isOutlier(observed: number, predicted: number): boolean {
  return !(observed >= 0.5 * predicted && observed <= 1.5 * predicted && predicted > 0);
}
