// How far an inventory can be trusted: its warnings, and the sentences under its figures.
import type { Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber, listed } from "../../../common/numbers.ts";
import { median } from "../../../math/statistics/robust.ts";
import type { PlotData, PlotModel } from "../methods/plot-model.ts";
import { LEAST_ASSISTED_GROUPS } from "../methods/stand-estimates.ts";
import { describeThinCells } from "../methods/thin-cells.ts";
import { IMPLAUSIBLE, type Estimates, type Survey } from "./estimates.ts";
import { FLIGHT_METRICS, PLOTS_PER_PREDICTOR } from "./model-data.ts";

const FEW_PLOTS = 30;
const WEAK_R2 = 0.3;
const percent = (value: number) => `${formatNumber(value, value < 9.5 ? 1 : 0)} %`;
const rounded = (value: number) => formatNumber(Number(value.toPrecision(3)));

export function warnOfModel(
  { predictors, cv }: PlotModel,
  { ids }: PlotData,
  confidence: number,
  feedback: Feedback,
): void {
  const wanted = Math.max(FEW_PLOTS, PLOTS_PER_PREDICTOR * predictors.length);
  if (ids.length < wanted) {
    feedback.warn(
      `The model rests on few plots: ${ids.length}, where ${wanted} or more are advised for ${counted(predictors.length, "predictor")}. Its errors are themselves uncertain. Measure more plots if you can.`,
    );
  }
  if (cv.r2 < WEAK_R2) {
    feedback.warn(
      `The metrics explain little: ${cv.r2 > 0 ? percent(100 * cv.r2) : "none"} of the differences between plots that were left out. Check the plots' positions and values before you use the map.`,
    );
  }
  if (cv.coverage < confidence - 10) {
    feedback.warn(
      `The ${confidence} % intervals held only ${percent(cv.coverage)} of the plots that were left out, so the errors are probably too small. Look for odd plots in the charts, or change “Take logarithms”.`,
    );
  }
  const fragile = predictors
    .map(({ name }) => name)
    .filter((name) => FLIGHT_METRICS.includes(name));
  if (fragile.length > 0) {
    feedback.warn(
      `The model uses ${listed(fragile)}. Counts and intensity change with the flight, and counts with the size of a cell, so the map may be biased. Leave them out under “Select among”.`,
    );
  }
}

/** `plotAreas` are in square metres. */
export function warnOfEstimates(
  { stands, metrics, isRandom, centres }: Survey,
  { area, byStand, tally, byReturns, cellArea }: Estimates,
  plotAreas: number[],
  feedback: Feedback,
): void {
  const gappy = stands?.list.filter(({ hectares }, i) => byStand[i].coveredHa < 0.95 * hectares);
  if (gappy?.length) {
    feedback.warn(
      `Over 5 % of the area has no prediction in ${counted(gappy.length, "stand")} (${listed(gappy.map(({ name }) => name))}). ` +
        `Means and totals are those of the covered part. Extend ${metrics.name}, or fill its gaps, to have the whole.`,
    );
  }
  if (area.extrapolated > 10) {
    feedback.warn(
      `${percent(area.extrapolated)} of the area is extrapolated: its forest is unlike any plot, and the errors do not allow for that. ` +
        "Add plots in the hatched parts, and check that the metrics of plots and grid were computed alike.",
    );
  }
  const thin = describeThinCells(byReturns);
  if (thin) {
    feedback.warn(
      `The prediction includes ${thin}. The metrics there may describe only a sliver of the cell, yet it counts as whole. ` +
        `Make ${metrics.name} again with an extent within the survey, or use only stands that keep clear of such cells.`,
    );
  }
  if (tally.negative > 0) {
    feedback.warn(
      `The prediction is negative in ${counted(tally.negative, "cell")} of ${formatNumber(tally.predicted)}. They are kept, because raising them to 0 would bias the means. “Take logarithms” avoids them.`,
    );
  }
  if (tally.implausible > 0) {
    feedback.warn(
      `The prediction is over ${IMPLAUSIBLE} times the greatest measured value in ${counted(tally.implausible, "cell")}, which may inflate the means. Look there for cliffs, buildings or noise in ${metrics.name}.`,
    );
  }
  if (tally.withoutLogarithm > 0) {
    feedback.warn(
      `There is no prediction in ${counted(tally.withoutLogarithm, "cell")} where a predictor is not positive, as in clearings. The means leave such cells out, and may be too high. Take the logarithm of the value alone to include them.`,
    );
  }
  const plotArea = median(plotAreas);
  if (Math.max(plotArea / cellArea, cellArea / plotArea) > 1.5) {
    feedback.warn(
      `A cell has ${rounded(cellArea)} m², and the plot area is ${rounded(plotArea)} m². Metrics and errors depend on that size: make ${metrics.name} again with cells of about ${rounded(Math.sqrt(plotArea))} m.`,
    );
  }
  if (isRandom && Number.isNaN(area.assistedMean)) {
    feedback.warn(
      centres
        ? `There is no mean corrected by the plots, which takes ${LEAST_ASSISTED_GROUPS} plots or clusters within the area. Check the plots' positions and CRS.`
        : "There is no mean corrected by the plots, because they have no positions. Give them columns x and y.",
    );
  }
  if (Math.abs(area.assistedMean - area.mean) > 2 * area.assistedSe) {
    feedback.warn(
      `The plots within the area put its mean at ${rounded(area.assistedMean)}, and the model alone at ${rounded(area.mean)}. The model seems biased here: report the mean corrected by the plots.`,
    );
  }
}

export function describeTest(
  { cv }: PlotModel,
  { ids, groups }: PlotData,
  confidence: number,
  unit: string,
): string {
  const part = groups.length < ids.length ? "cluster of plots" : "plot";
  return (
    `Each ${part} was left out in turn and predicted from the rest. ` +
    `A single plot or cell is typically off by ${rounded(cv.rmse)} ${unit} (${percent(cv.rmsePercent)} of the mean), ` +
    `and the ${confidence} % intervals held ${percent(cv.coverage)} of the ${ids.length} plots.`
  );
}

export function describeEstimates(
  { area, byStand }: Estimates,
  confidence: number,
  unit: string,
): string[] {
  const margins = byStand.map(({ mean, upper }) => (100 * (upper - mean)) / Math.abs(mean));
  const stands =
    byStand.length > 1
      ? `, and a typical stand's mean is good to ± ${percent(median(margins))}`
      : "";
  const sentences = [
    `With ${confidence} % confidence, the mean of the ${rounded(area.coveredHa)} ha lies between ${rounded(area.lower)} and ${rounded(area.upper)} ${unit}${stands}. ` +
      "This holds if the plots represent the forest, and leaves out any error in their own measurements.",
  ];
  if (!Number.isNaN(area.assistedMean)) {
    sentences.push(
      `Corrected by the ${area.plots} plots within the area, the mean is ${rounded(area.assistedMean)} ${unit}, with a standard error of ${rounded(area.assistedSe)}. That holds even if the model is wrong.`,
    );
  }
  return sentences;
}
