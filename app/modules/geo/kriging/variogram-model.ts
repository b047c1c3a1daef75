// The variogram that the parameters ask for, for a run and for the dialog's preview alike.
import { Refusal } from "../../../common/errors.ts";
import { counted } from "../../../common/numbers.ts";
import type { Points } from "../../../math/geometry/delaunay.ts";
import { boundsOf } from "../../../math/grid/grid.ts";
import { Random } from "../../../math/statistics/random.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { fitVariogram, rangeLimits } from "../methods/kriging/fit.ts";
import type { VariogramModel } from "../methods/kriging/model.ts";
import { empiricalVariogram } from "../methods/kriging/variogram.ts";
import type { Binning, EmpiricalVariogram } from "../methods/kriging/variogram.ts";
import type { KrigeParams } from "./params.ts";
import { driftResiduals, keptSamples, type Samples } from "./samples.ts";

export interface Variogram extends EmpiricalVariogram {
  model: VariogramModel;
  /** The fitted range is the longest that was tried. */
  lacksSill: boolean;
}

/** The pairs grow with the square of the points, and more than these add nothing to the curve. */
export const MOST_PAIRED_POINTS = 30_000;
const FEWEST_POINTS = 20;
const FEWEST_BINS = 4;
const AUTOMATIC_SHAPES = ["spherical", "exponential", "matern"] as const;

let last: { points: Points; binning: string; variogram: EmpiricalVariogram } | undefined;

/** Keeps the last answer, since typing a nugget, sill or range changes no pair. */
function rememberedVariogram(points: Points, binning: Binning): EmpiricalVariogram {
  const key = JSON.stringify(binning);
  const isSame = (before: Points) =>
    before.x.length === points.x.length &&
    (["x", "y", "z"] as const).every((name) =>
      before[name].every((value, i) => value === points[name][i]),
    );
  if (last?.binning !== key || !isSame(last.points))
    last = { points, binning: key, variogram: empiricalVariogram(points, binning) };
  return last.variogram;
}

function pairedPoints(points: Points): Points {
  if (points.x.length <= MOST_PAIRED_POINTS) return points;
  const ranks = new Random(1).shuffle(Uint32Array.from(points.x.keys()));
  return keptSamples({ ...points, drifts: [] }, (i) => ranks[i] < MOST_PAIRED_POINTS);
}

function requireFittable(samples: Samples, residuals: Float64Array, bins: number, name: string) {
  const byHand = "choose a Variogram model and give its Nugget, Sill and Range";
  if (samples.x.length < FEWEST_POINTS) {
    throw new Refusal(
      `${name} has too few points to fit a variogram: ${samples.x.length}, where ${FEWEST_POINTS} are needed. Add points, or ${byHand}.`,
      "points",
    );
  }
  if (bins < FEWEST_BINS) {
    throw new Refusal(
      `The variogram of ${name} has pairs of points in ${counted(bins, "bin")}, too few for a fit, which needs ${FEWEST_BINS}. ` +
        `Raise the Variogram cutoff or the Variogram bins, or ${byHand}.`,
      "cutoff",
    );
  }
  if (summarise(residuals).stdDev < 1e-10 * summarise(samples.z).stdDev) {
    throw new Refusal(
      `The drifts give the values of ${name} exactly, so what is left to krige is constant. Remove the drift that the values were made from.`,
      "drift",
    );
  }
}

export function modelledVariogram(samples: Samples, params: KrigeParams): Variogram {
  const { model, nugget, sill, range, angle, ratio, lags, drift = [] } = params;
  const { x, y } = samples;
  const [west, south, east, north] = boundsOf(x, y);
  const cutoff = params.cutoff ?? Math.hypot(east - west, north - south) / 3;
  const z = driftResiduals(
    samples,
    drift.map(({ name }) => name),
  );
  const empirical = rememberedVariogram(pairedPoints({ x, y, z }), { cutoff, lags, angle, ratio });
  if (model !== "auto" && nugget !== undefined && sill !== undefined && range !== undefined)
    return { ...empirical, model: { model, nugget, sill, range, angle, ratio }, lacksSill: false };

  requireFittable(samples, z, empirical.lags.length, params.points.name);
  const shapes = model === "auto" ? AUTOMATIC_SHAPES : [model];
  const fit = fitVariogram(empirical.lags, shapes, { nugget, sill, range });
  const lacksSill = range === undefined && fit.range > 0.999 * rangeLimits(empirical.lags)[1];
  return { ...empirical, model: { ...fit, angle, ratio }, lacksSill };
}
