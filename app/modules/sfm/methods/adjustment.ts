// A Helmert fit with its safeguards: enough points, not in a line, and blunders dropped one by one.
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { listNames } from "../../../io/table/index.ts";
import { minus, norm, type Vector3 } from "../../../math/geometry/space.ts";
import {
  applyHelmert,
  fitHelmert,
  spreadOf,
  type Fit,
  type Helmert,
} from "../../../math/geometry/helmert.ts";

export interface Pair {
  /** For messages. */
  name: string;
  model: Vector3;
  map: Vector3;
}

export interface Adjustment<P extends Pair> {
  fit: Fit;
  used: P[];
  rejected: P[];
}

const LEAST_PAIRS = 3;
const LEAST_SPREAD = 0.01;
const FAIR_SPREAD = 0.05;

const sideOf = (pairs: readonly Pair[], side: "model" | "map") => pairs.map((pair) => pair[side]);
const fitPairs = (pairs: readonly Pair[]) =>
  fitHelmert(sideOf(pairs, "model"), sideOf(pairs, "map"));
const leastSpread = (pairs: readonly Pair[]) =>
  Math.min(spreadOf(sideOf(pairs, "model")), spreadOf(sideOf(pairs, "map")));

/** The fitted position less the reference. */
export const residualOf = (helmert: Helmert, { model, map }: Pair) =>
  minus(applyHelmert(helmert, model), map);

export function errorsOf(helmert: Helmert, pairs: readonly Pair[]) {
  let [flat, upright] = [0, 0];
  for (const [dx, dy, dz] of pairs.map((pair) => residualOf(helmert, pair))) {
    flat += (dx * dx + dy * dy) / pairs.length;
    upright += (dz * dz) / pairs.length;
  }
  return { rmseXy: Math.sqrt(flat), rmseZ: Math.sqrt(upright), rmse: Math.sqrt(flat + upright) };
}

export function requireSpread(spread: number, aside = ""): void {
  if (spread >= LEAST_SPREAD) return;
  throw new Refusal(
    `The positions lie on a line, so the model could be turned about it at will.${aside} It needs positions to the side of that line too.`,
  );
}

export interface AdjustmentRequest {
  maxResidual?: number;
  /** A sentence on why there are not more pairs. */
  unpaired?: string;
}

export function adjust<P extends Pair>(
  pairs: readonly P[],
  { maxResidual = Infinity, unpaired = "" }: AdjustmentRequest,
  feedback: Feedback,
): Adjustment<P> {
  const [used, rejected]: P[][] = [[...pairs], []];
  for (;;) {
    const dropped = rejected.length
      ? ` This is after ${rejected.length} were rejected for residuals over ${maxResidual} m: try a larger maxResidual.`
      : "";
    if (used.length < LEAST_PAIRS) {
      throw new Refusal(
        `A fit needs at least ${LEAST_PAIRS} points with a place both in the model and on the map, and has ${used.length}.${dropped || ` ${unpaired}`}`.trim(),
        dropped ? "maxResidual" : undefined,
      );
    }
    const spread = leastSpread(used);
    requireSpread(spread, dropped);
    const fit = fitPairs(used);
    const errors = used.map((pair) => norm(residualOf(fit, pair)));
    const worst = errors.reduce((most, error, i) => (error > errors[most] ? i : most), 0);
    if (errors[worst] > maxResidual) {
      rejected.push(...used.splice(worst, 1));
      continue;
    }
    if (spread < FAIR_SPREAD) {
      feedback.warn(
        "The positions lie nearly on a line, so the model's tilt about it is uncertain. Check heights away from that line.",
      );
    }
    if (rejected.length > 0) {
      feedback.warn(
        `The fit rejected ${counted(rejected.length, "point")} for a residual over ${maxResidual} m: ${listNames(rejected.map(({ name }) => name))}.`,
      );
    }
    return { fit, used, rejected };
  }
}

/** A pair's error under a fit of the others, or NaN where they allow none. */
export function leaveOneOutError(pairs: readonly Pair[], left: Pair): number {
  const others = pairs.filter((pair) => pair !== left);
  if (others.length < LEAST_PAIRS || leastSpread(others) < LEAST_SPREAD) return NaN;
  return norm(residualOf(fitPairs(others), left));
}

/** Whether the model's mirror image fits far better, as it does when x and y are swapped. */
export function fitsMirrored({ fit, used }: Adjustment<Pair>): boolean {
  if (used.length < 4 || fit.misfit <= 1e-6) return false;
  const mirrored = used.map(({ model: [x, y, z] }): Vector3 => [x, y, -z]);
  return fitHelmert(mirrored, sideOf(used, "map")).misfit < fit.misfit / 10;
}
