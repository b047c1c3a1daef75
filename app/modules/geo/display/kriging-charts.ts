// The charts of kriging: the variogram, its four directions, and the cross-validation.
import { brief } from "../../../common/numbers.ts";
import type { Chart } from "../../../contract/chart.ts";
import { histogram } from "../../../math/statistics/statistics.ts";
import { PairSample, scatterChart } from "../../../sdk/pair-chart.ts";
import { MODEL_LABELS } from "../kriging/params.ts";
import type { Validation } from "../kriging/validation.ts";
import type { Variogram } from "../kriging/variogram-model.ts";
import { semivariance } from "../methods/kriging/model.ts";
import type { Lag } from "../methods/kriging/variogram.ts";

export interface KrigingUnits {
  length: string;
  /** Of the working scale, and its square. */
  value?: string;
  variance?: string;
}

const CURVE_STEPS = 100;
const DIRECTION_NAMES = ["N–S (0°)", "NE–SW (45°)", "E–W (90°)", "SE–NW (135°)"];
/** Errors beyond so many standard errors are gathered in the outermost bars. */
const WIDEST_ERROR = 5;

const axes = (units: KrigingUnits) => ({
  x: { label: "Distance", unit: units.length, min: 0 },
  y: { label: "Semivariance", unit: units.variance, min: 0 },
});

const coordinates = (lags: Lag[]) => ({
  x: lags.map((lag) => brief(lag.distance)),
  y: lags.map((lag) => brief(lag.semivariance)),
});

export function variogramChart({ lags, model }: Variogram, units: KrigingUnits): Chart {
  const end = 1.05 * (lags.at(-1)?.distance ?? model.range);
  const x = Array.from({ length: CURVE_STEPS + 1 }, (_, i) => brief((end * i) / CURVE_STEPS));
  const y = x.map((distance) => brief(distance ? semivariance(model, distance) : model.nugget));
  const labels = lags.map(({ pairs }) => `${pairs} pairs`);
  return {
    title: "Variogram",
    caption:
      "How much two points differ, by the distance between them. The curve should follow the first dots." +
      (model.ratio === 1 ? "" : " Distances across the longest range are stretched."),
    ...axes(units),
    series: [
      { type: "points", name: "Measured", ...coordinates(lags), labels },
      { type: "line", name: `${MODEL_LABELS[model.model]} model`, x, y },
    ],
  };
}

export function directionsChart({ directions }: Variogram, units: KrigingUnits): Chart {
  return {
    title: "Variogram by direction",
    caption:
      "If one line rises clearly more slowly than the others, give its direction as that of the longest range.",
    ...axes(units),
    series: directions.map(({ lags }, k) => ({
      type: "line",
      name: DIRECTION_NAMES[k],
      markers: true,
      ...coordinates(lags),
    })),
  };
}

export function validationCharts(validation: Validation, { value: unit }: KrigingUnits): Chart[] {
  const { observed, values, variances, idw } = validation;
  const errors = values
    .map((value, i) => (value - observed[i]) / Math.sqrt(variances[i]))
    .filter((error) => !Number.isNaN(error))
    .map((error) => Math.max(-WIDEST_ERROR, Math.min(WIDEST_ERROR, error)));
  if (errors.length === 0) return [];
  const against = (method: string, predicted: Float64Array) => {
    const pairs = new PairSample();
    pairs.add(
      predicted.map((value, i) => (Number.isNaN(values[i]) ? NaN : value)),
      observed,
    );
    return scatterChart(pairs, {
      title: `Cross-validation: ${method}`,
      labels: ["Predicted", "Observed"],
      of: [errors.length, "point"],
      unit,
    });
  };
  const x = Array.from({ length: 20 * WIDEST_ERROR + 1 }, (_, i) => brief(i / 10 - WIDEST_ERROR));
  const perBar = errors.length / 2 / Math.sqrt(2 * Math.PI);
  const bars = histogram(errors, 4 * WIDEST_ERROR, [-WIDEST_ERROR, WIDEST_ERROR]);
  return [
    against("kriging", values),
    against("inverse distance", idw),
    {
      title: "Errors against their standard errors",
      caption: `Bars that spread wider than the curve mean that the standard errors are too small. The end bars include all beyond ±${WIDEST_ERROR}.`,
      x: { label: "Error / standard error" },
      y: { label: "Points" },
      series: [
        { type: "histogram", name: "Cross-validation", ...bars },
        {
          type: "line",
          name: "Expected",
          x,
          y: x.map((at) => brief(perBar * Math.exp(-(at * at) / 2))),
        },
      ],
    },
  ];
}
