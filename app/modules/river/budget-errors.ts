// The error model of a budget: its parameters, and the estimate of those not given from stable ground.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { counted, formatNumber } from "../../common/numbers.ts";
import { blocksOf } from "../../math/grid/blocks.ts";
import { EPSILON, wholeOf, type Grid } from "../../math/grid/grid.ts";
import { differenceStatistics } from "../../math/statistics/robust.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import { stableCells, stableGroundParams } from "../../sdk/stable-ground.ts";
import type { SurveyDifference } from "../geo/index.ts";
import { fitSpherical, Variogram, type SphericalModel } from "./methods/variogram.ts";
import { NO_ERRORS, type ErrorModel } from "./methods/volume-error.ts";

const LEAST_STABLE_CELLS = 100;
const SAMPLED_CELLS = 1_000_000;
/** Of plain noise, the standard deviation and the NMAD are about equal. */
const OUTLIER_RATIO = 3;
const heightError = { unit: "height units", min: 0, optional: true, advanced: true } as const;
const ground = stableGroundParams("before");

export const errorParams = {
  stable: {
    ...ground.stable,
    help: "Polygons around ground that did not change. The margin of the net volume is estimated from the differences there.",
  },
  unstable: { ...ground.unstable, advanced: true },
  randomError: p.number({
    label: "Random error",
    help: "The standard deviation of the part of the change that is noise from cell to cell.",
    ...heightError,
  }),
  correlatedError: p.number({
    label: "Correlated error",
    help: "The standard deviation of the part that is alike in nearby cells.",
    ...heightError,
  }),
  correlationRange: p.number({
    label: "Correlation range",
    help: "The distance beyond which those errors are unrelated.",
    unit: "map units",
    above: 0,
    optional: true,
    advanced: true,
  }),
  systematicError: p.number({
    label: "Systematic error",
    help: "The likely offset between the surveys as a whole, as found at check points. It usually decides the margin.",
    ...heightError,
    advanced: false,
  }),
  lags: p.integer({
    label: "Longest lag",
    help: "How far apart the cells of stable ground are compared.",
    unit: "cells",
    cellsOf: "before",
    min: 3,
    max: 1000,
    default: 50,
    advanced: true,
  }),
};

type GivenErrors = Parsed<typeof errorParams>;

export interface StableFit {
  variogram: Variogram;
  model: SphericalModel;
  cellSize: number;
}

function measureStableGround(
  given: GivenErrors,
  surveys: SurveyDifference,
  grid: Grid,
  feedback: Feedback,
) {
  const { lags } = given;
  const variogram = new Variogram(lags);
  const maskOf = stableCells(given, grid);
  let count = 0;
  let sum = 0;
  const stride = Math.ceil((grid.columns * grid.rows) / SAMPLED_CELLS);
  const sample: number[] = [];
  for (const block of blocksOf(wholeOf(grid), feedback)) {
    const window = { ...block, columns: block.columns + lags, rows: block.rows + lags };
    const mask = maskOf(window);
    if (!mask.includes(1)) continue;
    const { change: values } = surveys.read(window);
    for (let i = 0; i < mask.length; i++) if (!mask[i]) values[i] = NaN;
    for (let row = 0; row < block.rows; row++) {
      for (let i = row * window.columns; i < row * window.columns + block.columns; i++) {
        if (Number.isNaN(values[i])) continue;
        if (count++ % stride === 0) sample.push(values[i]);
        sum += values[i];
      }
    }
    variogram.add({ ...window, values });
  }
  if (count < LEAST_STABLE_CELLS || !variogram.pairs.some(Boolean)) {
    throw new Refusal(
      `The surveys share ${counted(count, "cell")} of stable ground, and at least ${LEAST_STABLE_CELLS} are needed, in patches. ` +
        "Mark more ground as stable, and check that both surveys cover it.",
      "stable",
    );
  }
  warnOfOutliers(Float64Array.from(sample), surveys.units.height, feedback);
  return { variogram, mean: sum / count };
}

function warnOfOutliers(
  differences: Float64Array,
  unit: string | undefined,
  feedback: Feedback,
): void {
  const { mean, rmse, nmad } = differenceStatistics(differences);
  const deviation = Math.sqrt(rmse ** 2 - mean ** 2);
  if (!(nmad > EPSILON && deviation > OUTLIER_RATIO * nmad)) return;
  const height = (value: number) => `${formatNumber(value)} ${unit ?? ""}`.trim();
  feedback.warn(
    `Parts of the stable ground have changed, as where trees or buildings stand: most of it scatters by ${height(nmad)}, but all of it by ${height(deviation)}. ` +
      "This widens the margin, and such places count as sediment wherever they lie in a reach or zone. Leave them out of both.",
  );
}

/** `errors` is undefined if nothing is known of them. */
export function errorModelOf(
  given: GivenErrors,
  surveys: SurveyDifference,
  grid: Grid,
  feedback: Feedback,
): { errors?: ErrorModel; fit?: StableFit } {
  const { randomError, correlatedError, correlationRange, systematicError } = given;
  const completed = (rest: ErrorModel): ErrorModel => ({
    randomError: randomError ?? rest.randomError,
    correlatedError: correlatedError ?? rest.correlatedError,
    correlationRange: correlationRange ?? rest.correlationRange,
    systematicError: systematicError ?? rest.systematicError,
  });
  if (!given.stable && !given.unstable) {
    if (correlatedError && correlationRange === undefined) {
      throw new Refusal(
        'A correlated error needs its range. Give “Correlation range” ("correlationRange"), or stable ground from which to estimate it.',
        "correlationRange",
      );
    }
    if ((randomError ?? correlatedError ?? systematicError) === undefined) return {};
    return { errors: completed(NO_ERRORS) };
  }

  const { variogram, mean } = measureStableGround(given, surveys, grid, feedback);
  const model = fitSpherical(variogram);
  const cellSize = Math.sqrt(surveys.cellArea);
  const errors = completed({
    randomError: Math.sqrt(model.nugget),
    correlatedError: Math.sqrt(model.sill),
    correlationRange: model.range * cellSize,
    systematicError: Math.abs(mean),
  });
  if (
    model.range === given.lags &&
    (correlationRange === undefined || correlatedError === undefined)
  ) {
    feedback.warn(
      `The errors on stable ground are still alike at the longest lag, ${formatNumber(given.lags)} cells, so their range is longer ` +
        'and the margin may be too small. Raise “Longest lag” ("lags"), and check the surveys for a tilt.',
    );
  }
  return { errors, fit: { variogram, model, cellSize } };
}
