import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { counted, listed, withUnit } from "../../../common/numbers.ts";
import type { Chart } from "../../../contract/chart.ts";
import type { Field } from "../../../contract/geometry.ts";
import { writeCsv, writeCsvRecords } from "../../../io/table/index.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { pickPlaces, type Places } from "../../../math/mesh/locator.ts";
import {
  columnParam,
  crsParam,
  tableOptionsParam,
  vectorParams,
} from "../../../sdk/common-params.ts";
import { reportCover } from "../../../sdk/inputs/cover.ts";
import { warnOfOtherUnits } from "../../../sdk/inputs/heights.ts";
import { rowsInput } from "../../../sdk/inputs/rows.ts";
import { tableInput } from "../../../sdk/inputs/table.ts";
import { valueParams } from "../../../sdk/meshes/params.ts";
import { MeshValues, proposeDataset } from "../../../sdk/meshes/values.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { gaugeCharts, MOST_GAUGE_CHARTS, pairChart, seriesChart } from "../display/charts.ts";
import { scaleFor, SIGNED } from "../display/scales.ts";
import { readGaugeRecords, readObservedField, readSamplePoints } from "../measurements.ts";
import type { SamplePoints } from "../measurements.ts";
import { meshParam, MODEL_TAGS, readingParams, sameMesh } from "../mesh-params.ts";
import { SCORE_NAMES, scoresOf, type Scores } from "../methods/scores.ts";
import { scoreSamples } from "../sample-report.ts";
import { byPoint, sampleOnce, sampleRecords, sampleSeries, type Sample } from "../samples.ts";

export interface SampleValues extends Partial<Scores> {
  points: number;
  outside: number;
}

const { layer, xColumn, yColumn, tableOptions } = vectorParams("points");

const params = {
  mesh: meshParam("placed"),
  ...valueParams("mesh"),
  points: rowsInput({
    label: "Points",
    help: "Gauges, flood marks or soundings, as a layer or a table with coordinates.",
    geometry: "point",
    needs: { with: "mesh" },
    fills: {
      crs: "pointsCrs",
      layer: "layer",
      xColumn: "xColumn",
      yColumn: "yColumn",
      tableOptions: "tableOptions",
    },
  }),
  series: p.boolean({
    label: "Every time step",
    help: "Gives a time series at each point.",
    default: false,
  }),
  observedField: p.field({
    label: "Field with a measurement",
    help: "One for each point, such as a flood mark, to score the model against.",
    of: "points",
    numeric: true,
    optional: true,
  }),
  observations: tableInput({
    label: "Gauge records",
    help: "A table with the columns id, time and value, to score the model against.",
    fills: { tableOptions: "observationsOptions" },
    optional: true,
  }),
  idField: columnParam(
    "points",
    "Field that names the points",
    "By default id, else numbers from 1.",
  ),
  idColumn: columnParam("observations", "Column of gauges", "In the records: id by default."),
  timeColumn: columnParam("observations", "Column of times", "Seconds or dates: time by default."),
  valueColumn: columnParam("observations", "Column of values", "In the records: value by default."),
  ...readingParams,
  pointsCrs: {
    ...crsParam,
    label: "Coordinate system of the points",
    help: "By default the file's own, else that of the mesh.",
  },
  layer,
  xColumn,
  yColumn,
  tableOptions,
  observationsOptions: { ...tableOptionsParam("observations"), label: "How to read the records" },
};
type Given = Parsed<typeof params>;

function requireOneMode({ series, observedField, observations, statistic }: Given): void {
  if ([series, observedField, observations].filter(Boolean).length > 1) {
    throw new Refusal(
      "Give only one of “Every time step”, “Field with a measurement” and “Gauge records”.",
      observations ? "observations" : "observedField",
    );
  }
  if ((series || observations) && statistic !== "value") {
    throw new Refusal(
      "A statistic gives only one value for each point, and a time series needs one for each time. Take the value at one time.",
      "statistic",
    );
  }
}

function countOutside({ mesh }: Given, points: SamplePoints, places: Places, feedback: Feedback) {
  const outside = points.ids.filter((_, i) => places.triangle[i] < 0);
  if (outside.length === points.ids.length) {
    const area = `the points of ${points.name}`;
    reportCover({ name: mesh.name, area, share: 0, rest: "", parameter: "points" }, feedback);
  }
  if (outside.length > 0) {
    feedback.warn(
      `${points.name} has ${counted(outside.length, "point")} outside the mesh or without a place, which get no value: ${listed(outside)}.`,
    );
  }
  return outside.length;
}

function writeSamples(
  path: string,
  { mesh }: Given,
  points: SamplePoints,
  samples: Sample[],
  isScored: boolean,
) {
  const hasDates = mesh.dateAt(0) !== undefined;
  const headers = ["id", "x", "y", "time", "value"];
  if (isScored) headers.push("observed", "error");
  if (hasDates) headers.push("date");
  function* rows() {
    for (const { point, time, value, observed } of samples) {
      const own = [points.ids[point], points.x[point], points.y[point], time, value];
      const scored = isScored ? [observed, value - observed] : [];
      yield [...own, ...scored, ...(hasDates ? [mesh.dateAt(time) ?? null] : [])];
    }
  }
  return writeCsv(path, headers, rows());
}

const sampleColumns = (label: string, unit?: string) => ({
  id: { label: "Point", leads: true },
  value: { label: withUnit(label, unit), leads: true },
  observed: { label: withUnit("Observed", unit), leads: true },
  error: { label: withUnit("Error", unit), leads: true },
  time: { label: "Time (s)", leads: true },
  date: { label: "Date" },
});

function writePoints(
  path: string,
  { mesh }: Given,
  points: SamplePoints,
  rows: Record<string, number>[],
) {
  const figures = Object.keys(rows[0]).map((name): Field => ({ name, type: "real" }));
  const fields: Field[] = [{ name: "id", type: "text" }, ...figures];
  const writer = new VectorWriter(path, { type: "Point", crs: mesh.crs, fields });
  rows.forEach((row, i) => {
    const coordinates = [points.x[i], points.y[i]];
    const isPlaced = coordinates.every(Number.isFinite);
    writer.add(isPlaced ? { type: "Point", coordinates } : null, { id: points.ids[i], ...row });
  });
  writer.close();
  return path;
}

export const sample = defineTool({
  id: "mesh.sample",
  title: "Model results at points",
  summary: "Reads a model's values or time series at points, and scores them against measurements.",
  help: `Values come from the model's own mesh, linear in space and between time steps. Give either one measurement for each point, such as flood marks against the greatest level, or a table of gauge records. Each record is compared at its own time, in seconds of the run or as a date in UTC. A header such as "time (h)" gives another unit.

The error is modelled less observed. A measurement where the model is dry is left out of the scores, with a warning: a model that floods too little can so score well. No unit or vertical datum is converted.

The Kling-Gupta efficiency uses the ratio of the two means. That suits neither levels, whose zero is arbitrary, nor bed change, whose mean is near zero: go by the RMSE and the bias for those.`,
  tags: [
    "mesh",
    "gauge",
    "time series",
    "calibration",
    "flood marks",
    "nash-sutcliffe",
    "kge",
    "rmse",
    ...MODEL_TAGS,
  ],
  citations: [
    "Nash, J. E. and Sutcliffe, J. V. (1970). River flow forecasting through conceptual models, part I. Journal of Hydrology 10, 282–290.",
    "Gupta, H. V., Kling, H., Yilmaz, K. K. and Martinez, G. F. (2009). Decomposition of the mean squared error and NSE performance criteria. Journal of Hydrology 377, 80–91.",
  ],
  layerMenu: { label: "Compare with measurements", kinds: ["mesh"], input: "mesh" },
  params,
  values: {
    rmse: { label: "RMSE", headline: true },
    bias: { label: "Bias (modelled less observed)", headline: true },
    nse: { label: "Nash-Sutcliffe efficiency", decimals: 3, headline: true },
    mae: { label: "Mean absolute error" },
    correlation: { label: "Correlation (Pearson's r)", decimals: 3 },
    kge: { label: "Kling-Gupta efficiency", decimals: 3 },
    pairs: { label: "Pairs compared" },
    points: { label: "Points", headline: true },
    outside: { label: "Points outside the mesh" },
  },
  outputs: {
    points: { label: "Sampled points", kind: "vector", show: true },
    scores: { label: "Scores by gauge", kind: "table", show: true },
    samples: { label: "Samples", kind: "table", show: true },
  },

  async suggest({ observations }, open) {
    const mesh = await open("mesh");
    const roles = observations ? ["level", "depth"] : undefined;
    return { dataset: mesh && proposeDataset(mesh, roles) };
  },

  run(given, context) {
    requireOneMode(given);
    const { mesh, observations, observedField, series } = given;
    const wanted = new MeshValues(mesh, given, context);
    const { label, unit } = wanted;
    const points = readSamplePoints(given.points, given.idField);
    const places = mesh.locator.places(points.x, points.y);
    const outside = countOutside(given, points, places, context);
    const measured = observations
      ? readGaugeRecords(observations, given, points, mesh, context)
      : observedField
        ? readObservedField(given.points, observedField, context)
        : undefined;
    if (measured) {
      const theirs = { name: measured.name, unit: measured.unit, crs: given.points.crs };
      warnOfOtherUnits({ name: mesh.name, crs: mesh.crs, unit }, theirs, context);
      wanted.warnOfOtherQuantity(measured.name, measured.observed, context);
    }

    const samples = measured?.records
      ? sampleRecords(wanted, places, measured.records, measured.observed, context)
      : series
        ? sampleSeries(wanted, places, context)
        : sampleOnce(wanted, places, measured?.observed, context);
    const parameter = observations ? "observations" : "observedField";
    const scores =
      measured && scoreSamples(wanted, places, samples, { ...measured, parameter }, context);
    const groups = byPoint(samples, points.ids.length).map((rows, point) => {
      return { name: points.ids[point], point, rows };
    });
    const gauges = observations && groups.map((each) => ({ ...each, scores: scoresOf(each.rows) }));

    const charts: Chart[] = [];
    if (gauges) {
      const shown = gauges.filter((each) => each.scores.pairs > 0).slice(0, MOST_GAUGE_CHARTS);
      const whole = new MeshValues(
        mesh,
        { ...given, time: undefined, startTime: undefined },
        context,
      );
      const picked = pickPlaces(
        places,
        shown.map(({ point }) => point),
      );
      const lines = byPoint(sampleSeries(whole, picked, context), shown.length);
      const both = shown.map((each, i) => ({ ...each, records: each.rows, modelled: lines[i] }));
      charts.push(...gaugeCharts(wanted, both));
    }
    if (scores) charts.push(pairChart(wanted, samples, scores));
    if (series) {
      const inside = groups.filter(({ point }) => places.triangle[point] >= 0);
      charts.push(
        seriesChart(mesh, { title: "Time series", y: { label, unit }, noun: "point" }, inside),
      );
    }

    const onMap =
      gauges?.map((each) => ({ ...each.scores })) ??
      groups.map(({ rows }): Record<string, number> => {
        const { value, observed } = rows[rows.length - 1];
        return scores ? { value, observed, error: value - observed } : { value };
      });
    const field = gauges ? "bias" : scores ? "error" : "value";
    const scale = scores ? SIGNED : scaleFor(wanted, given.component);
    const values: SampleValues = { points: points.ids.length, outside, ...scores };
    const { dataset, statistic, component } = given;
    return {
      values,
      units: { bias: unit, mae: unit, rmse: unit },
      outputs: {
        points: {
          path: writePoints(context.output("points.gpkg"), given, points, onMap),
          label: scores ? "Errors at the points" : `${label} at the points`,
          style: { kind: "vector", field, scale, unit },
        },
        scores:
          gauges &&
          writeCsvRecords(
            context.output("scores.csv"),
            ["id", ...SCORE_NAMES],
            gauges
              .filter(({ rows }) => rows.length > 0)
              .map((each) => ({ id: each.name, ...each.scores })),
          ),
        samples: {
          path: writeSamples(
            context.output("samples.csv"),
            given,
            points,
            samples,
            Boolean(scores),
          ),
          columns: sampleColumns(label, unit),
        },
      },
      charts,
      notes: wanted.notes(
        gauges ? ", at the time of each record" : series ? ", at each step" : undefined,
      ),
      next: [
        {
          label: "Map these values",
          tool: "mesh.rasterize",
          params: {
            ...sameMesh(given),
            dataset,
            statistic,
            component,
            time: wanted.time,
            startTime: wanted.startTime,
          },
        },
      ],
    };
  },
});
