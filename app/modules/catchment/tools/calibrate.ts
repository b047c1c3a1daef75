import { tableOptionsParam } from "../../../sdk/common-params.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { writeCsv } from "../../../io/table/index.ts";
import type { Reading } from "../../erosion/index.ts";
import { tableInput } from "../../../sdk/inputs/table.ts";
import { fitChart, surfaceChart } from "../calibration/charts.ts";
import { commonPairs, readGauges, type Gauge, type Pair } from "../calibration/gauges.ts";
import { isOutlier } from "../calibration/scores.ts";
import {
  bestPair,
  isOnEdge,
  scorePairs,
  yieldsOf,
  type ScoredPair,
} from "../calibration/surface.ts";

const SURFACE_COLUMNS = [
  ...["ktc_low", "ktc_high", "ratio", "nse_sy", "slope_sy", "r2_sy"],
  ...["nse_ssy", "slope_ssy", "r2_ssy", "eligible"],
];
const PREDICTION_COLUMNS = [
  ...["name", "ktc_low", "ktc_high"],
  ...["observed_t", "predicted_t", "observed_t_ha", "predicted_t_ha"],
];

const range = (label: string, help: string) =>
  p.list(p.number({ label: "Limit" }), {
    label,
    help,
    places: ["from", "to"],
    optional: true,
    advanced: true,
  });

const params = {
  catchments: tableInput({
    label: "Gauged catchments",
    help: "Columns: name, sy (observed t/yr), area (ha), file (its calibration.txt or results folder), and perhaps include.",
    fills: { tableOptions: "tableOptions" },
  }),
  target: p.choice({
    label: "Fit to",
    help: "In tonnes, the largest catchments weigh most.",
    options: { sy: "The yield in tonnes", ssy: "The yield per hectare" },
    default: "sy",
  }),
  predicted: p.choice({
    label: "Predicted load",
    help: "What the gauge is taken to measure.",
    options: { outlet: "At outlet 1", river: "Into all rivers" },
    default: "outlet",
  }),
  endpointPercent: p.number({
    label: "Sewer load that reaches the river",
    help: "This share of what enters sewers and ditches is added to the prediction.",
    unit: "%",
    min: 0,
    max: 100,
    default: 0,
    advanced: true,
  }),
  errors: p.choice({
    label: "Errors",
    help: "Absolute errors give less weight to a single misfit.",
    options: { squared: "Squared", absolute: "Absolute" },
    default: "squared",
    advanced: true,
  }),
  ratioRange: range("Limits of low over high ktc", "Only such pairs can win. 0.2 to 0.4 is usual."),
  slopeRange: range("Limits of the slope", "Of predicted against observed, such as 0.9 to 1.1."),
  tableOptions: tableOptionsParam("catchments"),
};

function score(given: Parsed<typeof params>, feedback: Reading) {
  for (const name of ["ratioRange", "slopeRange"] as const) {
    const [from, to] = given[name] ?? [0, 0];
    if (from > to)
      throw new Refusal(
        `The range from ${from} to ${to} is empty. Give the lower limit first.`,
        name,
      );
  }
  const gauges = readGauges(given, feedback);
  return { gauges, surface: scorePairs(gauges, commonPairs(gauges, feedback), given) };
}

function surfaceRow({ low, high, ratio, sy, ssy, isEligible }: ScoredPair): number[] {
  return [
    low,
    high,
    ratio,
    sy.nse,
    sy.slope,
    sy.r2,
    ssy.nse,
    ssy.slope,
    ssy.r2,
    Number(isEligible),
  ];
}

function predictionRows(gauges: Gauge[], pair: Pair) {
  const { observed, predicted } = yieldsOf(gauges, pair, "sy");
  return gauges.map(({ name, areaHa }, i) => {
    const tonnes = [observed[i], predicted[i]];
    return [name, pair.low, pair.high, ...tonnes, ...tonnes.map((each) => each / areaHa)];
  });
}

function fitRows(gauges: Gauge[], best: Pair) {
  const { observed, predicted } = yieldsOf(gauges, best, "sy");
  return predictionRows(gauges, best).map((row, i) => [
    ...row,
    observed[i] - predicted[i],
    Number(isOutlier(observed[i], predicted[i])),
  ]);
}

export const calibrate = defineTool({
  id: "catchment.calibrate",
  title: "Calibrate against gauged yields",
  summary:
    "Finds the pair of transport coefficients that best fits the yields of several catchments.",
  help: `First run each gauged catchment's model as a calibration, with the same ranges and steps of ktc. Then list them in a table: name, sy (the observed yield in tonnes a year), area (in hectares) and file (the run's calibration.txt or its folder, from the table's own folder). With a column include, only rows with 1 are used.

Every pair is scored by the Nash-Sutcliffe efficiency: 1 is a perfect fit, and 0 is no better than the mean of the observations. The surface usually has a long ridge, since a lower low ktc makes up for a higher high one. Limits on their ratio settle that.

A catchment is an outlier if its observed yield is under half or over one and a half times the predicted one.`,
  tags: [
    "ktc",
    "nash-sutcliffe",
    "sediment yield",
    "transport capacity",
    "watem",
    "sedem",
    "erosion",
  ],
  citations: [
    "Nash & Sutcliffe (1970): the model efficiency.",
    "Deproost et al. (2018): the calibration of WaTEM/SEDEM for Flanders.",
  ],
  params,
  values: {
    ktcLow: { label: "Low ktc", unit: "m", headline: true },
    ktcHigh: { label: "High ktc", unit: "m", headline: true },
    nse: { label: "Efficiency", decimals: 3, headline: true },
    slope: { label: "Slope of predicted against observed", decimals: 3 },
    r2: { label: "r² of that line", decimals: 3 },
    catchments: { label: "Catchments" },
    pairs: { label: "Pairs scored" },
  },
  outputs: {
    fit: { label: "Fit of the best pair", kind: "table" },
    surface: { label: "Scores of all pairs", kind: "table", inspect: true },
    predictions: { label: "Predictions of all pairs", kind: "table" },
  },

  run(given, context) {
    nameOutputs(context, "fit.csv", "surface.csv", "predictions.csv");
    const { gauges, surface } = score(given, context);
    const best = bestPair(surface, given);
    if (isOnEdge(best, surface)) {
      context.warn(
        `The best pair, ${best.low} and ${best.high}, lies on the edge of those that were tried. A better one may lie beyond: run the catchments with wider ranges.`,
      );
    }
    const predictions = surface.flatMap((pair) => predictionRows(gauges, pair));
    return {
      values: {
        catchments: gauges.length,
        pairs: surface.length,
        ktcLow: best.low,
        ktcHigh: best.high,
        ...best[given.target],
      },
      outputs: {
        fit: writeCsv(
          context.output("fit.csv"),
          [...PREDICTION_COLUMNS, "error_t", "outlier"],
          fitRows(gauges, best),
        ),
        surface: writeCsv(context.output("surface.csv"), SURFACE_COLUMNS, surface.map(surfaceRow)),
        predictions: writeCsv(context.output("predictions.csv"), PREDICTION_COLUMNS, predictions),
      },
      charts: [surfaceChart(surface, best, given.target), fitChart(gauges, best, given.target)],
    };
  },

  async inspect(stored, { row, chartPoint }, open) {
    const given = { ...stored, catchments: (await open("catchments"))! };
    const { gauges, surface } = score(given, silent);
    const distance = ({ low, high }: Pair) =>
      Math.hypot(high - chartPoint![0], low - chartPoint![1]);
    const pair = chartPoint
      ? surface.reduce((a, b) => (distance(b) < distance(a) ? b : a))
      : surface[row ?? -1];
    if (!pair) return {};
    return {
      title: `Low ktc ${pair.low}, high ktc ${pair.high}`,
      figures: [{ label: "Efficiency", value: pair[given.target].nse, decimals: 3 }],
      charts: [fitChart(gauges, pair, given.target)],
    };
  },
});
