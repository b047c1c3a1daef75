// How well kriging predicts points that it has not seen, in figures, warnings and plain words.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { PointTree } from "../../../math/geometry/point-tree.ts";
import { normalQuantile, sumOf } from "../../../math/statistics/statistics.ts";
import type { Estimates, Kriging } from "../methods/kriging/system.ts";
import type { KrigeParams } from "./params.ts";
import { keptSamples, type Samples } from "./samples.ts";

/** By point, on the working scale. NaN where a point could not be predicted. */
export interface Validation extends Estimates {
  observed: Float64Array;
  idw: Float64Array;
}

export interface ValidationScores {
  /** Those that were predicted. */
  points: number;
  rmse: number;
  /** Predicted minus observed. */
  bias: number;
  /** The mean of error² / σ², ideally 1. */
  msdr: number;
  /** In percent. */
  coverage: number;
  idwRmse: number;
}

/** Fewer tests than this say little about an interval. */
const FEW_TESTS = 20;

/** How many standard errors the limits lie from the prediction. */
export const limitFactor = (confidence: number) => normalQuantile(0.5 + confidence / 200);

export function score(validation: Validation, confidence: number): ValidationScores {
  const { observed, values, variances, idw } = validation;
  const rows = [...observed.keys()].filter((i) => !Number.isNaN(values[i]));
  const mean = (term: (i: number) => number) => sumOf(rows.map(term)) / rows.length;
  const error = (i: number) => values[i] - observed[i];
  const factor = limitFactor(confidence);
  return {
    points: rows.length,
    rmse: Math.sqrt(mean((i) => error(i) ** 2)),
    bias: mean(error),
    msdr: mean((i) => (error(i) === 0 ? 0 : error(i) ** 2 / variances[i])),
    coverage: 100 * mean((i) => Number(Math.abs(error(i)) <= factor * Math.sqrt(variances[i]))),
    idwRmse: Math.sqrt(mean((i) => (idw[i] - observed[i]) ** 2)),
  };
}

/** A check point on a sample is left out, since the map repeats that sample with no error. */
export function validateAtCheckPoints(
  kriging: Kriging,
  samples: Samples,
  all: Samples,
  name: string,
  feedback: Feedback,
): Validation {
  const tree = new PointTree(samples, { count: 1, radiusX: 1e-6 });
  const checks = keptSamples(all, (i) => tree.search(all.x[i], all.y[i]) === 0);
  const repeats = all.x.length - checks.x.length;
  if (checks.x.length === 0) {
    throw new Refusal(
      `${name} has no point apart from those that the map is made from, so it cannot test the map. Choose other Check points.`,
      "checkPoints",
    );
  }
  if (repeats > 0) {
    feedback.warn(
      `The check leaves out ${counted(repeats, "point")} of ${name} at the same position as a point that the map is made from.`,
    );
  }
  const estimates = kriging.predict(checks, checks.drifts);
  return { ...estimates, observed: checks.z, idw: kriging.inverseDistance(checks) };
}

const isMiscalibrated = ({ msdr }: ValidationScores) => msdr < 0.5 || msdr > 2;
const rounded = (value: number, digits = 2) => String(Number(value.toPrecision(digits)));

/** @param test what gave the scores, as the subject of a sentence */
export function warnOfScores(
  scores: ValidationScores,
  tried: number,
  test: string,
  feedback: Feedback,
): void {
  const { msdr, points } = scores;
  if (points < tried) {
    feedback.warn(
      `${test} could predict only ${formatNumber(points)} of ${counted(tried, "point")}, and says nothing of the rest. ` +
        "They have too few neighbours, or singular equations: widen the Search radius, raise Most points, or give a Nugget.",
    );
  }
  if (!isMiscalibrated(scores)) return;
  const factor = rounded(Math.sqrt(Math.max(msdr, 1 / msdr)));
  feedback.warn(
    `${test} finds the standard errors about ${factor} times too ${msdr > 1 ? "small" : "large"}, so the limits are too ${msdr > 1 ? "narrow" : "wide"}. ` +
      "Check that the variogram's curve follows its first dots, and look for mistyped values. A shorter Variogram cutoff, logarithms or a drift may help.",
  );
}

function verdict(scores: ValidationScores, confidence: number): string {
  const { points, coverage, msdr } = scores;
  if (points < FEW_TESTS) return "but so few points cannot show whether the limits hold";
  const chance = Math.sqrt((confidence * (100 - confidence)) / points);
  if (msdr > 2 || coverage < confidence - Math.max(3, 2 * chance))
    return "so the map is less certain than its limits say";
  if (msdr < 0.5) return "and the limits are wider than they need be";
  return "so the limits are about right";
}

/** @param opening says how the points were tested, and leads up to "the map" */
export function trustSentence(
  opening: string,
  scores: ValidationScores,
  { transform, confidence }: KrigeParams,
  unit: string | undefined,
): string {
  const { points, rmse, idwRmse, coverage } = scores;
  if (points === 0) return `${opening}, no point could be predicted, so the map is untested.`;
  const size = (error: number) =>
    transform === "log"
      ? `a factor of ${rounded(Math.exp(error), error < 0.05 ? 4 : 3)}`
      : `${rounded(error, 3)}${unit ? ` ${unit}` : ""}`;
  return (
    `${opening}, the map was typically off by ${size(rmse)} (inverse distance weighting: ${size(idwRmse)}). ` +
    `Its ${confidence} % limits held ${Math.round(coverage)} % of the ${counted(points, "measured value")}, ${verdict(scores, confidence)}.`
  );
}
