// Fits a model to an empirical variogram by least squares with the weights N / h² (Pebesma 2004).
import { GOLDEN_RATIO } from "../../../../math/statistics/robust.ts";
import { sillShare, type VariogramModel, type VariogramShape } from "./model.ts";
import type { Lag } from "./variogram.ts";

/** Each one that is given is held. */
export type Fixed = Partial<Pick<VariogramModel, "nugget" | "sill" | "range">>;

export interface Fit extends VariogramModel {
  /** The weighted sum of squares. */
  misfit: number;
}

const SCANNED_RANGES = 200;
const REFINEMENTS = 40;

/** The earliest, of those that differ only by rounding. */
const best = (fits: Fit[]) => fits.reduce((a, b) => (b.misfit < a.misfit * (1 - 1e-12) ? b : a));

export const rangeLimits = (lags: readonly Lag[]) =>
  [lags[0].distance / 2, 3 * lags[lags.length - 1].distance] as const;

/** The problem is linear in nugget and sill. If their best values are not both ≥ 0, one of them is 0. */
function fitAtRange(lags: readonly Lag[], model: VariogramShape, range: number, fixed: Fixed): Fit {
  const shares = lags.map(({ distance }) => sillShare(model, distance / range));
  const values = lags.map(({ semivariance }) => semivariance);
  const sum = (term: (i: number) => number) =>
    lags.reduce((total, { pairs, distance }, i) => total + (pairs / distance ** 2) * term(i), 0);
  const mean = (of: number[]) => sum((i) => of[i]) / sum(() => 1);
  const [meanShare, meanValue] = [mean(shares), mean(values)];

  const fit = (nugget: number, sill: number): Fit => {
    const misfit = sum((i) => (values[i] - nugget - sill * shares[i]) ** 2);
    return { model, nugget, sill, range, misfit };
  };
  const withSill = (sill: number) =>
    fit(fixed.nugget ?? Math.max(0, meanValue - sill * meanShare), sill);
  const withNugget = (nugget: number) => {
    const sill = sum((i) => shares[i] * (values[i] - nugget)) / sum((i) => shares[i] ** 2);
    return fit(nugget, sill > 0 ? sill : 0);
  };
  if (fixed.sill !== undefined) return withSill(fixed.sill);
  if (fixed.nugget !== undefined) return withNugget(fixed.nugget);

  const slope =
    sum((i) => (shares[i] - meanShare) * (values[i] - meanValue)) /
    sum((i) => (shares[i] - meanShare) ** 2);
  const isInside = slope > 0 && slope * meanShare <= meanValue;
  // A flat variogram is all nugget, which claims the least.
  return best([withSill(0), withNugget(0), ...(isInside ? [withSill(slope)] : [])]);
}

/** Scans the ranges evenly in logarithm, and refines the best by golden section. */
function fitShape(lags: readonly Lag[], model: VariogramShape, fixed: Fixed): Fit {
  if (fixed.range !== undefined) return fitAtRange(lags, model, fixed.range, fixed);
  const [shortest, longest] = rangeLimits(lags);
  const last = SCANNED_RANGES - 1;
  const at = (step: number) =>
    fitAtRange(lags, model, shortest * (longest / shortest) ** (step / last), fixed);
  const scan = Array.from({ length: SCANNED_RANGES }, (_, step) => at(step));
  const start = scan.indexOf(best(scan));
  let [low, high] = [Math.max(0, start - 1), Math.min(last, start + 1)];
  for (let i = 0; i < REFINEMENTS; i++) {
    const section = GOLDEN_RATIO * (high - low);
    if (at(high - section).misfit < at(low + section).misfit) high = low + section;
    else low = high - section;
  }
  return best([scan[start], at((low + high) / 2)]);
}

/** The best fit among these shapes. */
export function fitVariogram(
  lags: readonly Lag[],
  shapes: readonly VariogramShape[],
  fixed: Fixed = {},
): Fit {
  return best(shapes.map((shape) => fitShape(lags, shape, fixed)));
}
