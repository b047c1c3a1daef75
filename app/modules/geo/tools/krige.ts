import { Refusal } from "../../../common/errors.ts";
import { silent, step, type Feedback } from "../../../common/feedback.ts";
import { unitText } from "../../../common/length-units.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { stem } from "../../../common/paths.ts";
import type { Crs } from "../../../contract/data.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { boundsOf, type Grid } from "../../../math/grid/grid.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { sharedScale } from "../../../math/statistics/value-statistics.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { carryHeights, impliedUnitNote } from "../carried-heights.ts";
import { directionsChart, validationCharts, variogramChart } from "../display/kriging-charts.ts";
import type { KrigingUnits } from "../display/kriging-charts.ts";
import { mapFormulas, writeMaps } from "../kriging/maps.ts";
import { ERROR_STYLE, KRIGE_OUTPUTS, KRIGE_VALUES, writeTables } from "../kriging/outputs.ts";
import { krigeParams, MODEL_LABELS, templateOf, type KrigeParams } from "../kriging/params.ts";
import { distinctSamples, driftReader, isSkewed, workingSamples } from "../kriging/samples.ts";
import type { Samples } from "../kriging/samples.ts";
import {
  score,
  trustSentence,
  validateAtCheckPoints,
  warnOfScores,
} from "../kriging/validation.ts";
import { modelledVariogram, MOST_PAIRED_POINTS } from "../kriging/variogram-model.ts";
import { warnOfMaps, warnOfModel } from "../kriging/warnings.ts";
import type { VariogramModel } from "../methods/kriging/model.ts";
import { Kriging } from "../methods/kriging/system.ts";
import { proposeCellSize } from "../point-raster.ts";
import { requestedGrid } from "../requested-grid.ts";
import { inputLayer } from "../survey-points.ts";

/** Beyond so many points, each cell uses only the nearest. */
const MANY_POINTS = 1000;
const NEAREST_POINTS = 32;

function prepare(params: KrigeParams, feedback: Feedback) {
  const driftsAt = driftReader(params, feedback);
  const usable = workingSamples(params.points, params, driftsAt, feedback);
  const samples = distinctSamples(usable, params.points.name, feedback);
  const skipped = params.points.skipped + params.points.x.length - usable.x.length;
  return { driftsAt, samples, skipped, variogram: modelledVariogram(samples, params) };
}

function workingUnits({ points, transform }: KrigeParams, unit = points.unit): KrigingUnits {
  const length = unitOf(points.crs);
  if (transform === "log") return { length, value: "ln units", variance: "ln units²" };
  return {
    length,
    value: unit,
    variance: unit && (/^\p{L}+$/u.test(unit) ? `${unit}²` : `(${unit})²`),
  };
}

/** An extent without a cell size takes the size of the cells of the first drift or the mask. */
function mapGrid(params: KrigeParams, { x, y }: Samples, crs: Crs | null): Grid {
  const { like, extent } = params;
  const template = templateOf(params);
  const t = template?.grid.transform;
  const request =
    t && extent && !like
      ? { extent, cellSize: Math.hypot(t[1], t[4]) }
      : { ...params, like: template };
  return requestedGrid(request)(boundsOf(x, y), "points", crs);
}

function solver(samples: Samples, model: VariogramModel, params: KrigeParams): Kriging {
  const { radius, minPoints } = params;
  const count = samples.x.length;
  const maxPoints = params.maxPoints ?? (count > MANY_POINTS ? NEAREST_POINTS : 0);
  if (maxPoints > 0 && maxPoints <= samples.drifts.length) {
    throw new Refusal(
      `Most points allows too few neighbours to fit the drifts. Raise it to well above ${samples.drifts.length}.`,
      "maxPoints",
    );
  }
  if (minPoints > count) {
    throw new Refusal(
      `${params.points.name} has too few points: ${count}, where Fewest points asks for ${minPoints}. Lower it.`,
      "minPoints",
    );
  }
  const kriging = new Kriging(samples, samples.drifts, model, { maxPoints, radius, minPoints });
  if (!kriging.singular && model.nugget + model.sill > 0) return kriging;
  throw new Refusal(
    "The kriging equations are singular: this variogram cannot tell close points apart. Give a small nugget, such as a hundredth of the sill.",
    "nugget",
  );
}

export const krige = defineTool({
  id: "geo.krige",
  title: "Krige points",
  summary: "Maps scattered samples, with a standard error and confidence limits for every cell.",
  help: `Kriging learns from the points how quickly their values change with distance (the variogram), and weighs the points around each cell by that. The variogram is fitted for you. Its curve should follow the first few dots of the preview: type a nugget, sill or range to hold it fixed, and the others are fitted again.

Each point is then predicted from all the others. The result says how far off that was, how often the limits held the measured value, and how inverse distance weighting did. Check points, which take no part in the map, are a stricter test.

Take logarithms of skewed values, such as concentrations. The maps are then in the original unit, with the mean as the prediction and the median beside it. The variogram and the validation stay in natural logarithms.

A drift is a raster that explains a part of the values, such as the distance from a river. Without a cell size, the maps take the grid of the first drift, or else of the mask.

The standard errors are those of single places, and take the variogram as known, so they tend to be a little small.`,
  tags: [
    "kriging",
    "interpolate",
    "geostatistics",
    "variogram",
    "uncertainty",
    "contamination",
    "soil samples",
    "external drift",
    "cross-validation",
    "gstat",
    "ordinary kriging",
    "interpolation",
  ],
  citations: [
    "Cressie (1993): ordinary, universal and lognormal kriging.",
    "Pebesma (2004): the variogram models and their fit, as in gstat.",
    "Dubrule (1983): cross-validation from one system of equations.",
  ],
  params: krigeParams,
  values: KRIGE_VALUES,
  outputs: KRIGE_OUTPUTS,

  async suggest({ like, drift, mask }, open) {
    const points = await open("points");
    if (!points) return {};
    return {
      field: points.field,
      cellSize: (like ?? drift?.[0] ?? mask) ? undefined : proposeCellSize(points),
      transform: isSkewed(points.z) ? ("log" as const) : undefined,
    };
  },

  preview(params) {
    const { variogram } = prepare(params, silent);
    const { model } = variogram;
    const units = workingUnits(params);
    const figure = (name: "nugget" | "sill" | "range", unit?: string) => ({
      label: `${KRIGE_VALUES[name].label} (${params[name] === undefined ? "fitted" : "given"})`,
      value: model[name],
      unit,
    });
    return {
      title: "Preview",
      lead: variogramChart(variogram, units),
      figures: [
        { label: KRIGE_VALUES.model.label, value: MODEL_LABELS[model.model] },
        figure("nugget", units.variance),
        figure("sill", units.variance),
        figure("range", units.length),
      ],
    };
  },

  run(params, context) {
    const { points, checkPoints, confidence } = params;
    const { name, field, source } = points;
    const files = { raster: "kriged", standardError: "standard-error" } as Record<string, string>;
    const paths = Object.fromEntries(
      Object.keys(mapFormulas(params)).map((map) => [
        map,
        context.output(`${stem(name)}-${files[map] ?? map}.tif`),
      ]),
    );
    const carried =
      points.crs === null
        ? undefined
        : carryHeights({ ...points, crs: points.ownCrs }, points.crs, context);
    const impliedUnit = carried?.impliedUnit;
    const unit = impliedUnit ? unitText(impliedUnit) : points.unit;
    const units = workingUnits(params, unit);

    const { driftsAt, samples, skipped, variogram } = prepare(params, context);
    const count = samples.x.length;
    const grid = mapGrid(params, samples, carried?.crs ?? null);
    const kriging = solver(samples, variogram.model, params);
    const validation = { ...kriging.crossValidate(), observed: samples.z };
    const cv = score(validation, confidence);
    warnOfScores(cv, count, "Cross-validation", context);
    warnOfModel(samples, variogram, cv, params, context);
    const notes = [trustSentence("With each point left out in turn", cv, params, unit)];

    let check;
    if (checkPoints) {
      const checks = workingSamples(checkPoints, params, driftsAt, context);
      const tested = validateAtCheckPoints(kriging, samples, checks, checkPoints.name, context);
      check = score(tested, confidence);
      warnOfScores(check, tested.observed.length, `The check with ${checkPoints.name}`, context);
      notes.push(trustSentence("At the check points", check, params, unit));
    }

    const tables = writeTables(samples, variogram, validation, context);
    const remoteVariance = 1.5 ** 2 * summarise(validation.variances).mean;
    const maps = writeMaps(
      { kriging, samples, driftsAt, grid, unit, paths, remoteVariance },
      params,
      step(context, 0.1, 1, "Kriging"),
    );
    warnOfMaps(maps, params, context);

    if (params.transform === "log")
      notes.push(
        "The maps are in the original unit, and the prediction is the mean. The variogram and the validation are in natural logarithms.",
      );
    if (count > MOST_PAIRED_POINTS)
      notes.push(
        `The variogram is that of a random ${formatNumber(MOST_PAIRED_POINTS)} of the points.`,
      );
    if (impliedUnit) notes.push(impliedUnitNote(name, impliedUnit));

    const { model, nugget, sill, range } = variogram.model;
    const subject = field ?? stem(name);
    const scale = sharedScale(points.z);
    const onScale = (map: string, label: string) =>
      paths[map]
        ? {
            path: paths[map],
            label: `${subject}, ${label}`,
            style: { kind: "raster", scale } as const,
          }
        : undefined;
    const errorLabel = `${subject}, standard error`;
    const errors = ["cv", "check"].flatMap((test) =>
      ["rmse", "bias", "idwRmse"].map((each) => `${test}.${each}`),
    );
    return {
      values: {
        ...maps.written.raster,
        points: count,
        skipped,
        model,
        nugget,
        sill,
        range,
        cv,
        check,
      },
      units: {
        ...Object.fromEntries(errors.map((each) => [each, units.value])),
        ...{ min: unit, max: unit, mean: unit, stdDev: unit },
        ...{ nugget: units.variance, sill: units.variance, range: units.length },
      },
      outputs: {
        raster: onScale("raster", "kriged"),
        standardError: { path: paths.standardError, label: errorLabel },
        lower: onScale("lower", `lower ${confidence} % limit`),
        upper: onScale("upper", `upper ${confidence} % limit`),
        median: onScale("median", "median"),
        ...tables,
      },
      charts: [
        variogramChart(variogram, units),
        directionsChart(variogram, units),
        ...validationCharts(validation, units),
      ],
      notes,
      context: [
        inputLayer(
          `${stem(name)}, points`,
          source,
          "above",
          field ? { field, scale, size: 6 } : { size: 3 },
        ),
        {
          label: errorLabel,
          source: { kind: "raster", path: paths.standardError },
          style: ERROR_STYLE,
          place: "beside",
        },
      ],
      next: [
        { label: "Clip this raster", tool: "geo.clip", params: { raster: paths.raster } },
        { label: "Draw its contours", tool: "geo.contours", params: { raster: paths.raster } },
      ],
    };
  },
});
