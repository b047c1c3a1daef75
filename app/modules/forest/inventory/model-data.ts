// Which plots and metrics enter the model, and whether they can bear one.
import { listBands } from "../../../common/bands.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber, listed } from "../../../common/numbers.ts";
import { groupRows, membersOfGroups } from "../../../math/keys.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import { countSubsets } from "../methods/best-subset.ts";
import { isCount, METRIC_NAMES } from "../methods/metrics.ts";
import type { PlotData } from "../methods/plot-model.ts";
import { readKeys, readNumbers, spelling, type FieldPlots } from "./field-plots.ts";
import { measuredValues } from "./measured.ts";
import { CLUSTER_NAME, type InventoryParams } from "./params.ts";

export const PLOTS_PER_PREDICTOR = 10;
const MOST_SUBSETS = 1e7;
const MOST_NAMED = 20;

/** They depend on the flight and the instrument, and counts on the size of the plot too. */
export const FLIGHT_METRICS: string[] = METRIC_NAMES.filter(
  (name) => isCount(name) || name === "mean_intensity",
);

/** The number of the band that holds each predictor. */
export function bandsFor(predictors: string[], { file, name }: RasterInput): number[] {
  const names = file.labels.map((label) => label.name);
  const missing = predictors.filter((each) => !spelling(names, each));
  if (missing.length > 0) {
    throw new Refusal(
      `${name} has no band named ${listed(missing)}. Its bands are ${listBands(file.labels)}. Choose predictors among them, or make the raster again with those metrics.`,
      "metrics",
    );
  }
  return predictors.map((each) => file.labels[names.indexOf(spelling(names, each)!)].number);
}

function metricNames({
  plots,
  predictors,
  candidates,
  metrics,
  field,
  measurements,
}: InventoryParams) {
  const parameter = predictors?.length ? "predictors" : "candidates";
  const given = (predictors?.length ? predictors : candidates) ?? [];
  const standard = METRIC_NAMES.filter((name) => !FLIGHT_METRICS.includes(name));
  const usual = metrics?.file.labels.map(({ name }) => name) ?? standard;
  const measured = field && !measurements && spelling(plots.names, field);
  const found =
    given.length > 0
      ? given.map((name) => plots.find(name, parameter))
      : usual.flatMap((name) => spelling(plots.names, name) ?? []);
  if (parameter === "predictors") {
    if (measured && found.includes(measured)) {
      throw new Refusal(
        `${measured} is the measured value, and cannot predict itself. Leave it out.`,
        parameter,
      );
    }
    if (metrics) bandsFor(found, metrics);
    return { names: found, parameter };
  }
  const names = [...new Set(found)].filter((name) => name !== measured);
  if (names.length > 0) return { names, parameter };
  throw new Refusal(
    metrics
      ? `No band of ${metrics.name} is named like a column of ${plots.name}. Its bands are ${listBands(metrics.file.labels)}. Compute the same metrics for the plots and the grid.`
      : `${plots.name} has none of the standard metrics. Choose its columns of metrics under “Select among” ("candidates").`,
    parameter,
  );
}

const isConstant = (values: Float64Array) =>
  values.every((value) => Math.abs(value - values[0]) <= 1e-12 * Math.abs(value));

function usableCandidates(all: PlotData["metrics"], takesLog: boolean, feedback: Feedback) {
  const constant = all.filter(({ values }) => isConstant(values));
  const unloggable = all.filter(
    (metric) => takesLog && !constant.includes(metric) && metric.values.some((value) => value <= 0),
  );
  const reasons = [
    [constant, "constant"],
    [unloggable, "not positive on every plot, as a logarithm needs"],
  ] as const;
  const sentences = reasons
    .filter(([metrics]) => metrics.length > 0)
    .map(
      ([metrics, reason]) =>
        `Candidates are left out if they are ${reason}: ${listed(
          metrics.map(({ name }) => name),
          MOST_NAMED,
        )}.`,
    );
  const usable = all.filter((metric) => !constant.includes(metric) && !unloggable.includes(metric));
  if (usable.length === 0) {
    throw new Refusal(`${sentences.join(" ")} None remains. Choose others.`, "candidates");
  }
  for (const sentence of sentences) feedback.warn(sentence);
  return usable;
}

function requirePositive(what: string, values: Float64Array, ids: string[]): void {
  const faulty = ids.filter((_, plot) => values[plot] <= 0);
  if (faulty.length === 0) return;
  throw new Refusal(
    `${what} is not positive on ${counted(faulty.length, "plot")} (${listed(faulty)}), and so has no logarithm. Change “Take logarithms”.`,
    "transform",
  );
}

function readGroups({ plots, groupField }: InventoryParams, rows: number[], feedback: Feedback) {
  if (!groupField) {
    const likely = plots.names.find((name) => CLUSTER_NAME.test(name));
    if (likely) {
      feedback.warn(
        `${plots.name} has a column ${likely}. If the plots lie in clusters, choose it as “Cluster of a plot”, or the errors come out too small.`,
      );
    }
    return rows.map((_, plot) => Uint32Array.of(plot));
  }
  const keys = readKeys(plots, plots.find(groupField, "groupField"));
  // A plot with no cluster stands alone.
  return membersOfGroups(groupRows([rows.map((row) => keys[row] || row)], rows.length));
}

/** `rows` are those of the plots that are kept. `select` is as in `ModelSettings`. */
export function readModelData(plots: FieldPlots, params: InventoryParams, feedback: Feedback) {
  const { transform } = params;
  const measured = measuredValues(plots, params, feedback);
  const { names, parameter } = metricNames(params);
  const isSelecting = parameter === "candidates";
  const read = names.map((name) => ({ name, values: readNumbers(plots.input, name, parameter) }));
  const empty = read.filter(({ values }) => isSelecting && values.every(Number.isNaN));
  if (empty.length > 0) {
    feedback.warn(
      `Candidates are left out if no plot has a value: ${listed(
        empty.map(({ name }) => name),
        MOST_NAMED,
      )}.`,
    );
  }
  const columns = read.filter((column) => !empty.includes(column));

  const lacks = plots.ids.map((_, row) =>
    Number.isNaN(measured[row])
      ? "measured value"
      : columns.find(({ values }) => Number.isNaN(values[row]))?.name,
  );
  const rows = [...lacks.keys()].filter((row) => !lacks[row]);
  const dropped = plots.ids.flatMap((id, row) => (lacks[row] ? `${id} (no ${lacks[row]})` : []));
  const droppedSentence =
    dropped.length > 0
      ? `${counted(dropped.length, "plot is", "plots are")} dropped for an empty cell or a gap code: ${listed(dropped, MOST_NAMED)}. `
      : "";
  if (droppedSentence)
    feedback.warn(
      `${droppedSentence}That biases the estimates if they are of one kind, such as bare plots. Fill in what is missing, or leave that metric out.`,
    );

  const groups = readGroups(params, rows, feedback);
  const leastPlots = (isSelecting ? 1 : names.length) + 4;
  if (rows.length < leastPlots) {
    throw new Refusal(
      `${droppedSentence}With ${counted(rows.length, "plot")}, there are too few for this model, which needs ${leastPlots}. Add plots, or use fewer predictors.`,
      "plots",
    );
  }
  if (groups.length < 3) {
    throw new Refusal(
      `The plots lie in ${counted(groups.length, "cluster")}: too few, as testing the model takes 3. Choose another column, or none.`,
      "groupField",
    );
  }

  const pick = (values: Float64Array) => Float64Array.from(rows, (row) => values[row]);
  const ids = rows.map((row) => plots.ids[row]);
  const observed = pick(measured);
  if (isConstant(observed)) {
    throw new Refusal(
      `The measured value is constant: ${formatNumber(observed[0])} on every plot. Check its column or expression.`,
      params.trees ? "treeValue" : "field",
    );
  }
  if (transform !== "none") requirePositive("The measured value", observed, ids);
  const all = columns.map(({ name, values }) => ({ name, values: pick(values) }));
  const metrics = isSelecting ? usableCandidates(all, transform === "log-log", feedback) : all;
  for (const { name, values } of metrics) {
    if (transform === "log-log") requirePositive(name, values, ids);
    if (!isConstant(values)) continue;
    throw new Refusal(
      `${name} is constant, and so collinear with the intercept. Leave it out.`,
      parameter,
    );
  }

  const supported = Math.max(1, Math.floor(rows.length / PLOTS_PER_PREDICTOR));
  const select = isSelecting ? Math.min(params.maxPredictors, supported) : undefined;
  if (select && countSubsets(metrics.length, select) > MOST_SUBSETS) {
    throw new Refusal(
      `${metrics.length} candidates give too many sets of up to ${select} to try. Select among fewer, or lower “Most predictors”.`,
      "candidates",
    );
  }
  const data: PlotData = { ids, observed, metrics, groups };
  return { data, rows, select };
}
