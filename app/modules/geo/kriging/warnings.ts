// What can make a kriged map mislead, each with its cure.
import type { Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import type { WrittenMaps } from "./maps.ts";
import type { KrigeParams } from "./params.ts";
import { isSkewed, type Samples } from "./samples.ts";
import type { ValidationScores } from "./validation.ts";
import type { Variogram } from "./variogram-model.ts";

export function warnOfModel(
  { z }: Samples,
  { lacksSill }: Variogram,
  { rmse }: ValidationScores,
  { points: { name }, transform }: KrigeParams,
  feedback: Feedback,
): void {
  if (transform === "none" && isSkewed(z)) {
    feedback.warn(
      `The values of ${name} are skewed: a few are far above the rest. The limits are then too narrow where values are high, and too wide where they are low. Set Transform to Logarithm.`,
    );
  }
  if (lacksSill) {
    feedback.warn(
      "The variogram has no sill: it is still rising at the cutoff, as where the values have a trend. Its range and sill then mean little. Add a drift raster that follows the trend.",
    );
  }
  if (rmse > 0.95 * summarise(z).sampleStdDev) {
    feedback.warn(
      `The values of ${name} show little spatial structure: kriging predicts them hardly better than their mean does, so do not rely on the map's pattern. Sample more closely, or add a drift raster.`,
    );
  }
}

export function warnOfMaps(
  { written: { raster }, counts }: WrittenMaps,
  { points, transform, radius }: KrigeParams,
  feedback: Feedback,
): void {
  if (raster.cells === 0) {
    return feedback.warn(
      `Every cell of the map is empty. Check that the extent, the mask and the drifts cover ${points.name}, and that enough points are within the Search radius.`,
    );
  }
  const share = (cells: number) => `${Math.round((100 * cells) / raster.cells)} % of the cells`;
  if (counts.unsolved > 0 && radius === undefined) {
    feedback.warn(
      `The map lacks ${counted(counts.unsolved, "cell")} whose equations are singular. Give a small Nugget, or raise Most points if a drift is the same at many neighbours.`,
    );
  }
  if (counts.beyondDrifts > 0.1 * raster.cells) {
    feedback.warn(
      `In ${share(counts.beyondDrifts)}, a drift is outside its range at the points, so the trend is extrapolated and untested. Mask those cells, or sample there.`,
    );
  }
  if (counts.remote > 0.25 * raster.cells) {
    feedback.warn(
      `In ${share(counts.remote)}, the points are so far off that the error is over 1.5 times that of the cross-validation. See the map of the error, or give a Mask or a Greatest distance from a point.`,
    );
  }
  const { min, max } = summarise(points.z);
  if (min >= 0 && raster.min < -1e-6 * max) {
    feedback.warn(
      `The map has negative values, down to ${formatNumber(raster.min)}, though ${points.name} has none. If that cannot be, set Transform to Logarithm or choose the exponential model.`,
    );
  }
  if (transform === "log" && raster.max > 3 * max) {
    feedback.warn(
      `The map reaches ${formatNumber(raster.max)}, far above the greatest measured value, ${formatNumber(max)}. A mean from logarithms grows with its uncertainty: compare it with the map of the median.`,
    );
  }
}
