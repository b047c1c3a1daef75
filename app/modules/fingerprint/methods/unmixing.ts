// Shares within 0 to 1 from the sources' means, with their fit and their bootstrap spread.
import type { Feedback } from "../../../common/feedback.ts";
import type { Random } from "../../../math/statistics/random.ts";
import { meanOf } from "./matrices.ts";
import { boundedShares, type Rows } from "./mixing.ts";

/** The tracers of a mixture of these rows. */
export function mixed(rows: Rows, shares: readonly number[]): number[] {
  return rows[0].map((_, i) => rows.reduce((sum, row, j) => sum + shares[j] * row[i], 0));
}

/** 1 less the mean weighted error. */
export function goodnessOfFit(
  modelled: number[],
  target: readonly number[],
  weights: readonly number[],
): number {
  const error = modelled.reduce(
    (sum, value, i) => sum + Math.abs(weights[i] * (value - target[i])),
    0,
  );
  return 1 - error / modelled.length;
}

/**
 * The shares for means of resampled rows, by target, then by source, then by draw. Whole rows are
 * drawn, so that the tracers keep their correlation. A singular draw is NaN.
 */
export function bootstrapShares(
  sources: readonly Rows[],
  targets: Rows,
  weights: Rows,
  { draws, random, feedback }: { draws: number; random: Random; feedback: Feedback },
): Float64Array[][] {
  const result = targets.map(() => sources.map(() => new Float64Array(draws)));
  for (let draw = 0; draw < draws; draw++) {
    feedback.progress(draw / draws);
    const means = sources.map((rows) => meanOf(rows.map(() => rows[random.below(rows.length)])));
    boundedShares(means, targets, weights).forEach((shares, j) =>
      shares.forEach((share, k) => (result[k][j][draw] = share)),
    );
  }
  return result;
}
