import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import type { Style } from "../../../contract/style.ts";
import { writeCsvColumns, writeCsvRecords } from "../../../io/table/index.ts";
import { defineTool, nameOutputs, type ToolResult } from "../../../sdk/tool.ts";
import { modelCharts, standsChart } from "../display/inventory-charts.ts";
import { estimateArea, RASTER_FILES, type Survey } from "../inventory/estimates.ts";
import type { Estimate } from "../methods/stand-estimates.ts";
import { FieldPlots } from "../inventory/field-plots.ts";
import { readModelData } from "../inventory/model-data.ts";
import { inventoryParams, suggestForInventory } from "../inventory/params.ts";
import { readStands, writeStands } from "../inventory/stands.ts";
import {
  describeEstimates,
  describeTest,
  warnOfEstimates,
  warnOfModel,
} from "../inventory/trust.ts";
import { coefficientsOf, fitPlotModel } from "../methods/plot-model.ts";
import { OUTSIDE_RANGE, UNUSUAL_COMBINATION } from "../methods/stand-estimates.ts";

export interface InventoryValues {
  plots: number;
  predictors: string[];
  /** The intercept is first. */
  coefficients: number[];
  sigma: number;
  r2: number;
  correlation: number;
  cv: { rmse: number; rmsePercent: number; bias: number; r2: number; coverage: number };
  /** With a raster of metrics. */
  area?: Estimate;
}

/** Clusters of real plots give 0.22 to 0.30. */
const USUAL_CORRELATION = 0.25;

const FLAG_STYLE: Style = {
  kind: "raster",
  hatch: true,
  transparent: [0],
  scale: {
    type: "categories",
    entries: [
      { value: OUTSIDE_RANGE, colour: "#d55e00", label: "Beyond the plots' range" },
      { value: UNUSUAL_COMBINATION, colour: "#cc79a7", label: "A combination that no plot has" },
    ],
  },
};

export const inventory = defineTool({
  id: "forest.inventory",
  title: "Inventory by stand",
  summary:
    "Predicts volume, biomass or basal area from field plots and lidar metrics, with errors by stand.",
  help: `Give the plots with their metrics and a measured value per hectare, and the same metrics on a grid whose cells are about as large as a plot. The tool selects the few metrics that best predict the value, maps it, and gives each stand's mean and total with an interval. Under the further options, the value can come from a second table, or be summed from a list of trees.

The model is tested by leaving out each plot, or each cluster, and doing everything again without it, the selection too. The errors that are reported are thus those to expect at a new place.

Cells whose metrics are unlike those of any plot are hatched. The errors do not allow for a model that fails there. A total is that of the part of a stand that has metrics. Negative predictions are kept, so that means are not biased.

The cells of a stand tend to err together, so a large stand is not much surer than a small one. How strongly they do is estimated if the plots lie in clusters, and otherwise assumed.

If the plots are a random or regular sample of the area, say so. The area, and each stand with five plots or clusters, then also gets a mean corrected by its plots (the model-assisted estimate), which holds even if the model is wrong.`,
  tags: [
    "area-based",
    "aba",
    "timber",
    "volume",
    "biomass",
    "basal area",
    "carbon",
    "growing stock",
    "regression",
    "stands",
    "lidar",
    "area-based approach",
    "stem volume",
  ],
  citations: [
    "Næsset (2002): Predicting forest stand characteristics with airborne scanning laser using a practical two-stage procedure and field data. Remote Sensing of Environment 80.",
    "McRoberts (2006): A model-based approach to estimating forest area. Remote Sensing of Environment 103.",
    "Breidenbach, McRoberts and Astrup (2016): Empirical coverage of model-based variance estimators for remote sensing assisted estimation of stand-level timber volume. Remote Sensing of Environment 173.",
    "Särndal, Swensson and Wretman (1992): Model Assisted Survey Sampling.",
  ],
  params: inventoryParams,
  values: {
    "area.mean": { label: "Mean", headline: true },
    "area.total": { label: "Total", headline: true },
    "cv.rmsePercent": { label: "Typical error of a plot", unit: "%", decimals: 0, headline: true },
    "area.lower": { label: "Lower limit of the mean" },
    "area.upper": { label: "Upper limit of the mean" },
    "area.se": { label: "Standard error of the mean" },
    "area.totalSe": { label: "Standard error of the total" },
    "area.coveredHa": { label: "Area with a prediction", unit: "ha" },
    "area.extrapolated": { label: "Extrapolated", unit: "%", decimals: 1 },
    plots: { label: "Plots" },
    predictors: { label: "Predictors" },
    "cv.rmse": { label: "RMSE of plots left out" },
    "cv.bias": { label: "Bias of plots left out" },
    "cv.r2": { label: "R² of plots left out", decimals: 2 },
    "cv.coverage": { label: "Plots within their interval", unit: "%", decimals: 0 },
    correlation: { label: "Correlation within a stand", decimals: 2 },
  },
  outputs: {
    extrapolation: { label: "Extrapolation", kind: "raster", show: true, style: FLAG_STYLE },
    stands: { label: "Stands with estimates", kind: "vector", show: true },
    raster: { label: "Prediction", kind: "raster", show: true, family: "prediction" },
    standardError: { label: "Standard error", kind: "raster", family: "prediction" },
    table: { label: "Estimates by stand", kind: "table", show: true, leads: true },
    validation: { label: "Plots, measured and predicted", kind: "table" },
    coefficients: { label: "Coefficients", kind: "table" },
  },
  suggest: suggestForInventory,

  run(params, context): ToolResult<InventoryValues> {
    const { metrics, transform, confidence } = params;
    if (params.stands && !metrics) {
      throw new Refusal(
        'Estimates by stand need the Metrics on a grid ("metrics"). Give that raster too.',
        "metrics",
      );
    }
    nameOutputs(context, "coefficients.csv", "validation.csv", ...(metrics ? RASTER_FILES : []));
    if (params.stands) nameOutputs(context, "stands.csv", "stands.gpkg");
    const plots = new FieldPlots(params);
    const { data, rows, select } = readModelData(plots, params, context);
    const stands =
      metrics && params.stands && readStands(params.stands, params.standField, metrics.grid);
    const settings = { transform, select, confidence: confidence / 100 };
    const model = fitPlotModel(
      data,
      settings,
      step(context, 0, 0.3, "Fitting and testing the model"),
    );
    warnOfModel(model, data, confidence, context);

    const isAssumed = params.correlation === undefined && Number.isNaN(model.correlation);
    const correlation = isAssumed ? USUAL_CORRELATION : (params.correlation ?? model.correlation);
    const total = params.unit?.trim().replace(/\s*(\/|per )\s*ha$/i, "") || undefined;
    const unit = total ? `${total}/ha` : "per ha";
    const coefficients = coefficientsOf(model);
    const values: InventoryValues = {
      plots: rows.length,
      predictors: model.predictors.map(({ name }) => name),
      coefficients: coefficients.map(({ estimate }) => estimate),
      sigma: Math.sqrt(model.variance),
      r2: model.r2,
      correlation,
      cv: model.cv,
    };
    const outputs = {
      coefficients: context.output("coefficients.csv"),
      validation: writeCsvColumns(context.output("validation.csv"), [
        ["plot", data.ids],
        ["observed", data.observed],
        ["fitted", model.fitted],
        ["predicted", model.predicted],
      ]),
    };
    writeCsvRecords(outputs.coefficients, ["term", "estimate", "se"], coefficients);
    const perHectare = ["area.mean", "area.lower", "area.upper", "area.se", "cv.rmse", "cv.bias"];
    const units = {
      ...Object.fromEntries(perHectare.map((name) => [name, unit])),
      "area.total": total,
      "area.totalSe": total,
    };
    const charts = modelCharts(model, data, unit);
    const notes = [describeTest(model, data, confidence, unit)];
    if (!metrics) return { values, outputs, units, charts, notes };

    const isRandom = params.design === "random";
    const places = plots.hasPlaces && (stands || isRandom) ? plots.centres() : undefined;
    const centres = places && rows.map((row) => places[row]);
    const survey: Survey = {
      ...settings,
      model,
      data,
      metrics,
      stands,
      centres,
      isRandom,
      correlation,
      unit,
    };
    const estimates = estimateArea(survey, context);
    warnOfEstimates(survey, estimates, plots.areas(), context);
    if (stands && isAssumed) {
      context.warn(
        `The stands' intervals rest on an assumed correlation of ${USUAL_CORRELATION} within a stand, which is usual. To estimate it, measure several plots in some stands and choose “Cluster of a plot”.`,
      );
    }
    if (stands) {
      const names = stands.list.map(({ name }) => name);
      charts.unshift(standsChart(names, estimates.byStand, confidence, unit));
    }
    const [raster, standardError, extrapolation] = estimates.paths;
    return {
      values: { ...values, area: estimates.area },
      outputs: {
        ...(stands &&
          writeStands(stands, estimates.byStand, { mean: unit, total }, confidence, context)),
        raster: {
          path: raster,
          style: { kind: "raster", scale: { type: "ramp", ramp: "viridis" }, unit },
        },
        standardError: {
          path: standardError,
          style: { kind: "raster", scale: { type: "ramp", ramp: "magma" }, unit },
        },
        extrapolation,
        ...outputs,
      },
      units,
      charts,
      notes: [...describeEstimates(estimates, confidence, unit), ...notes],
    };
  },
});
