// The little linear algebra that the fingerprinting methods share.
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";

const SINGULAR = 1e-12;

export function meanOf(rows: readonly (readonly number[])[]): number[] {
  return rows[0].map((_, i) => rows.reduce((sum, row) => sum + row[i], 0) / rows.length);
}

/** The sums of squares and products about the mean. */
export function scatterOf(rows: number[][]): Matrix {
  // Measuring from the first row keeps a constant column at exactly 0.
  const shifted = new Matrix(rows).subRowVector(rows[0]);
  const centred = shifted.subRowVector(shifted.mean("column"));
  return centred.transpose().mmul(centred);
}

/**
 * The lower triangular W with WᵀW = S⁻¹, under which Mahalanobis distances are plain ones. None if
 * S is singular: if a pivot of its Cholesky factorisation is at most 1e-12 of its largest diagonal entry.
 */
export function whitening(covariance: Matrix): Matrix | undefined {
  const symmetric = Matrix.add(covariance, covariance.transpose()).div(2);
  const diagonal = symmetric.diag();
  if (!diagonal.every((entry) => entry > 0 && entry < Infinity)) return undefined;
  const lower = new CholeskyDecomposition(symmetric).lowerTriangularMatrix;
  const least = SINGULAR * Math.max(...diagonal);
  return lower.diag().every((root) => root ** 2 > least) ? inverse(lower) : undefined;
}

/** The same, but singularity is judged on the correlations, so that units do not matter. */
export function scaledWhitening(covariance: Matrix): Matrix | undefined {
  const spreads = covariance.diag().map(Math.sqrt);
  return whitening(covariance.clone().divRowVector(spreads).divColumnVector(spreads))?.divRowVector(
    spreads,
  );
}
