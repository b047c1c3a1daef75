import { kernel } from "./addon.ts";

/** Positions are such that plain distance is the model's. Drifts follow one another in one array. */
export interface KrigingProblem {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  driftCount: number;
  drifts: Float64Array;
  /** 0 spherical, 1 exponential, 2 Matérn, 3 Gaussian. */
  shape: number;
  nugget: number;
  sill: number;
  range: number;
}

export interface KrigingPlaces {
  atX: Float64Array;
  atY: Float64Array;
  atDrifts: Float64Array;
}

/** They are filled in, with NaN where there is no estimate. */
export interface Estimates {
  values: Float64Array;
  variances: Float64Array;
}

/** The n (n + 1) / 2 entries of the Cholesky factor of all points' covariances. */
type WithFactor = { factor: Float64Array };

/** Fills in the factor, and tells whether the system has a solution. */
export const factorAll = kernel<KrigingProblem & WithFactor, boolean>("krigingFactor");

/** Without places, it estimates each point from the others. */
export const krigeFromAll = kernel<
  KrigingProblem & WithFactor & Partial<KrigingPlaces> & Estimates
>("krigeFromAll");

/** Place i has the `neighbours` from `starts[i]` up to `starts[i + 1]`. */
export const krigeFromNeighbours = kernel<
  KrigingProblem & KrigingPlaces & Estimates & { starts: Uint32Array; neighbours: Int32Array }
>("krigeFromNeighbours");

/**
 * The points lie in strips from south to north, each sorted from west to east. For each bin and each
 * of four directions, `sums` gains the pairs, their distances and their squared differences.
 */
export const sumVariogramPairs = kernel<{
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  /** Each strip's first point, and then the number of points. */
  starts: Uint32Array;
  /** Each strip's least y. */
  souths: Float64Array;
  /** No pair that is further apart is looked at. */
  reach: number;
  lags: number;
  binsPerLength: number;
  sums: Float64Array;
}>("variogramPairs");
