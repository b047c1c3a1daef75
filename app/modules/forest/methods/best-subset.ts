// The best few predictors by the Bayesian information criterion (Schwarz 1978), from an exhaustive
// search of one cross-product matrix. Each subset extends the Cholesky factor of its parent.
import { solveNormalEquations, type ProductSums } from "../../../math/statistics/least-squares.ts";

const MOST_INFLATION = 5;
/** Shares of the variance that differ by less are a tie. */
const ROUNDING = 1e-12;

/** The subsets of 1 to `size` among so many candidates. */
export function countSubsets(candidates: number, size: number): number {
  let total = 0;
  for (let k = 1, ways = 1; k <= size; k++) total += ways *= (candidates - k + 1) / k;
  return total;
}

/** A variable that is constant here is correlated with nothing, itself included. */
function correlationsOf(sums: ProductSums, variables: number): Float64Array[] {
  const count = sums.sum(0, 0);
  const centred = (i: number, j: number) =>
    sums.sum(i + 1, j + 1) - (sums.sum(0, i + 1) * sums.sum(0, j + 1)) / count;
  const scales = new Float64Array(variables).map((_, i) =>
    centred(i, i) > 1e-10 * count ? centred(i, i) ** -0.5 : 0,
  );
  return Array.from(scales, (scale, i) => scales.map((other, j) => centred(i, j) * scale * other));
}

function isInflated(correlations: Float64Array[], subset: number[]): boolean {
  return subset.some((own, place) => {
    const matrix = subset.map((i) => Float64Array.from(subset, (j) => correlations[i][j]));
    const unit = Float64Array.from(subset, (i) => Number(i === own));
    return solveNormalEquations(matrix, unit).solution[place] > MOST_INFLATION;
  });
}

/**
 * `sums` are those of 1, the candidates and the target, each of a variance near 1. Gives the places
 * of the chosen candidates, from 0, or none if all are constant.
 */
export function bestSubset(sums: ProductSums, candidates: number, mostSize: number): number[] {
  const correlations = correlationsOf(sums, candidates + 1);
  const target = candidates;
  const byDepth = () => Array.from({ length: mostSize }, () => new Float64Array(candidates));
  // Each candidate's variance, and its covariance with the target, given the path so far.
  const [variances, covariances, factor] = [byDepth(), byDepth(), byDepth()];
  variances[0].set(variances[0].map((_, j) => correlations[j][j]));
  covariances[0].set(correlations[target].subarray(0, candidates));
  const best = Array.from({ length: mostSize }, () => ({ left: Infinity, subset: [] as number[] }));
  const path: number[] = [];

  function extend(depth: number, first: number, unexplained: number): void {
    const variance = variances[depth];
    const covariance = covariances[depth];
    for (let next = first; next < candidates; next++) {
      // More predictors can only raise its inflation, so the whole branch is skipped.
      if (variance[next] * MOST_INFLATION < 1) continue;
      path[depth] = next;
      const left = unexplained - covariance[next] ** 2 / variance[next];
      if (left < best[depth].left - ROUNDING) {
        const subset = path.slice(0, depth + 1);
        if (!isInflated(correlations, subset)) best[depth] = { left, subset };
      }
      if (depth + 1 === mostSize) continue;
      const root = Math.sqrt(variance[next]);
      for (let j = next + 1; j < candidates; j++) {
        let entry = correlations[next][j];
        for (let i = 0; i < depth; i++) entry -= factor[i][next] * factor[i][j];
        entry /= root;
        factor[depth][j] = entry;
        variances[depth + 1][j] = variance[j] - entry * entry;
        covariances[depth + 1][j] = covariance[j] - (entry * covariance[next]) / root;
      }
      extend(depth + 1, next + 1, left);
    }
  }
  extend(0, 0, 1);

  const count = sums.sum(0, 0);
  const criteria = best.map(
    ({ left }, depth) => count * Math.log(Math.max(left, ROUNDING)) + depth * Math.log(count),
  );
  return best[criteria.indexOf(Math.min(...criteria))].subset;
}
