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

export interface Drawing {
  draws: number;
  random: Random;
  feedback: Feedback;
}

/**
 * The shares by target, then by source, then by draw. A singular draw is NaN.
 * @param drawSources gives a new row of tracers for each source
 */
export function drawShares(
  sourceCount: number,
  drawSources: () => Rows,
  targets: Rows,
  weights: Rows,
  { draws, feedback }: Drawing,
): Float64Array[][] {
  const result = targets.map(() =>
    Array.from({ length: sourceCount }, () => new Float64Array(draws)),
  );
  for (let draw = 0; draw < draws; draw++) {
    feedback.progress(draw / draws);
    boundedShares(drawSources(), targets, weights).forEach((shares, j) =>
      shares.forEach((share, k) => (result[k][j][draw] = share)),
    );
  }
  return result;
}

/**
 * The shares for means of resampled rows. Whole rows are drawn, so that the tracers keep their
 * correlation. Their spread is that from the sources' means alone, and too narrow for a share.
 */
export function bootstrapShares(
  sources: readonly Rows[],
  targets: Rows,
  weights: Rows,
  drawing: Drawing,
): Float64Array[][] {
  const drawMeans = () =>
    sources.map((rows) => meanOf(rows.map(() => rows[drawing.random.below(rows.length)])));
  return drawShares(sources.length, drawMeans, targets, weights, drawing);
}
