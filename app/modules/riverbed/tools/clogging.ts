import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent, step } from "../../../common/feedback.ts";
import {
  CURVES,
  DEFAULT_MEMBERSHIPS,
  reversedCurves,
  SIGMOID_KEYS,
} from "../shared/memberships.ts";
import type { Memberships, SigmoidKey } from "../shared/memberships.ts";
import { p } from "../../../sdk/params.ts";
import type { NextStep } from "../../../contract/result.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { krigingStep } from "../display/kriging-step.ts";
import {
  optionalPlaces,
  placeParams,
  proposePlaces,
  writeSamplePoints,
} from "../../../sdk/sample-points.ts";
import { matchingColumns, writeCsvColumns } from "../../../io/table/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { aggregationCharts, degreeChart, degreeHistogram } from "../display/clogging-charts.ts";
import { membershipCharts, sampleTicks } from "../display/clogging-charts.ts";
import { inputParams, proposeInputs, readSamples } from "../formats/clogging-inputs.ts";
import { probedRow, resultFields, strengthsAt } from "../display/clogging-outputs.ts";
import { writeAggregation, writeCurves, writeFigures } from "../display/clogging-outputs.ts";
import { CloggingModel, GRADES, type Compatibility } from "../methods/inference.ts";
import { DEPTH_NAMES } from "../formats/profile-inputs.ts";
import { DEGREE_SCALE } from "../display/profile-charts.ts";

const pairOf = (label: string, places: string[]) =>
  p.list(p.number({ label: "Number" }), { label, places, optional: true });

const sigmoidParam = (key: SigmoidKey) =>
  p.list(pairOf("Point", ["value", "membership"]), {
    label: CURVES[key].label,
    places: ["first point", "second point"],
    optional: true,
  });

const membershipsParam = p.object(
  {
    ...Object.fromEntries(SIGMOID_KEYS.map((key) => [key, sigmoidParam(key)])),
    moderate: pairOf(CURVES.moderate.label, ["mean", "spread"]),
  },
  {
    label: "Membership curves",
    help: "What counts as low or high. Each curve goes through two points, which you can change.",
    editor: "memberships",
    optional: true,
  },
);

function modelOf(params: { memberships?: object; compatibility: Compatibility }): CloggingModel {
  const memberships: Memberships = { ...DEFAULT_MEMBERSHIPS, ...params.memberships };
  return new CloggingModel(memberships, params.compatibility);
}

function methodNotes({ memberships = {}, compatibility }: Parameters<typeof modelOf>[0]): string[] {
  const edited = Object.keys(memberships);
  return [
    compatibility === "flusstools"
      ? "Method: as published with flusstools, faults included."
      : "Method: corrected. Its degrees are mostly lower than those published with flusstools.",
    edited.length > 0
      ? `Edited curves: ${edited.join(", ")}.`
      : "All curves are the published ones.",
  ];
}

export const clogging = defineTool({
  id: "riverbed.clogging",
  title: "Degree of clogging",
  summary: "Turns fines, conductivity, porosity, oxygen and bridging into one degree of clogging.",
  help: `No single measurement tells whether fine sediment has clogged a gravel bed. This tool weighs five of them by fuzzy rules, and gives each row a degree from 0, an open bed, to 1, a fully clogged one.

Membership curves say how far a value counts as low or high. The bed is strongly clogged where conductivity is low and fines are many or bridge the pores, or where porosity is low and fines are many. It is moderately clogged where conductivity is low but oxygen plentiful, or where fines are many but conductivity is not low. It is open where conductivity is high, together with much oxygen, few fines or free percolation. Click a row or a point to see how its degree came about.

A row that lacks one of the five inputs gets no degree. If fines, porosity and bridging ratio come from sieving, run Sieve analysis first, and give its result as the properties by sample.`,
  tags: ["colmation", "fuzzy", "freeze core", "standpipe", "spawning", "flusstools", "bedanalyst"],
  citations: [
    "Schwindt et al. (2023): fuzzy indicators of riverbed clogging. Ecological Indicators 155, 111045.",
    "Huston and Fox (2015): the bridging ratio. Journal of Hydraulic Engineering.",
  ],
  params: {
    ...inputParams,
    compatibility: p.choice({
      label: "Method",
      help: "The corrected method mends five faults. On the published example its degrees are lower by 0.015 to 0.36, and by 0.077 on average.",
      options: { none: "Corrected", flusstools: "As published (flusstools)" },
      default: "none",
    }),
    memberships: membershipsParam,
    ...placeParams("samples"),
    explainRow: p.integer({
      label: "Row to explain",
      help: "The data row, from 1, whose aggregation is drawn and saved.",
      min: 1,
      default: 1,
      advanced: true,
    }),
    figures: p.boolean({
      label: "Save the aggregation charts of all rows",
      help: "As SVG files in one folder.",
      default: false,
      advanced: true,
    }),
  },
  values: {
    meanDegree: { label: "Mean degree of clogging", decimals: 3, headline: true },
    minDegree: { label: "Least degree", decimals: 3, headline: true },
    maxDegree: { label: "Greatest degree", decimals: 3, headline: true },
    assessed: { label: "Rows with a degree" },
    rows: { label: "Rows" },
    centroidNone: { label: "Centroid of an open bed", decimals: 3 },
    centroidStrong: { label: "Centroid of a clogged bed", decimals: 3 },
  },
  outputs: {
    points: {
      label: "Degree of clogging",
      kind: "vector",
      style: { kind: "vector", field: "degree", scale: DEGREE_SCALE, size: 12 },
      show: true,
      inspect: true,
    },
    samples: { label: "Clogging by row", kind: "table", show: true, inspect: true },
    curves: { label: "Membership curves", kind: "table" },
    aggregation: { label: "Aggregation of one row", kind: "table" },
    figures: { label: "Aggregation charts", kind: "folder" },
  },

  async run(params, context) {
    const model = modelOf(params);
    const samples = readSamples(params, step(context, 0, 0.3, "Reading"));
    const { table, ids, inputs, incomplete } = samples;
    if (params.explainRow > ids.length) {
      throw new Refusal(
        `The row to explain ("explainRow") is ${params.explainRow}, but ${table.label} has ${counted(ids.length, "data row")}. Choose one of them.`,
        "explainRow",
      );
    }
    const places = optionalPlaces(params.samples, table, params, context);
    const assessment = model.assess(inputs);
    const { count, mean, min, max } = summarise(assessment.degree);

    const published = params.compatibility === "flusstools";
    for (const warning of reversedCurves(model.memberships)) context.warn(warning);
    if (published)
      context.warn("This run repeats known faults of flusstools, to match its published figures.");
    if (incomplete > 0) {
      const fate = published ? "which flusstools passes over" : "and so no degree";
      context.warn(`${counted(incomplete, "row has", "rows have")} a missing input, ${fate}.`);
    }

    context.progress(0.4, "Writing");
    const fields = resultFields(samples, assessment);
    const written = writeCsvColumns(
      context.output("clogging.csv"),
      fields.map(({ name, values }) => [name, values]),
    );
    const points =
      places &&
      writeSamplePoints(context.output("clogging.gpkg"), places, fields, { feedback: context });
    // Kriging would average the depths of a core, so those are first read at one depth.
    const next =
      matchingColumns(samples.others, DEPTH_NAMES).length > 0
        ? depthSteps(written, places?.crs)
        : krigingStep("the degree", points, "degree", count);
    const explained = strengthsAt(assessment, params.explainRow - 1);
    const { centroidNone, centroidStrong } = model;
    return {
      values: {
        rows: ids.length,
        assessed: count,
        meanDegree: mean,
        minDegree: min,
        maxDegree: max,
        centroidNone,
        centroidStrong,
      },
      outputs: {
        samples: written,
        curves: writeCurves(context.output("curves.csv"), model),
        aggregation: writeAggregation(context.output("aggregation.csv"), model, explained),
        points,
        figures: params.figures ? await writeFigures(model, ids, assessment, context) : undefined,
      },
      notes: methodNotes(params),
      charts: [
        degreeChart(ids, assessment.degree),
        ...aggregationCharts(
          model,
          explained,
          `${ids[params.explainRow - 1]} (row ${params.explainRow})`,
        ),
        ...membershipCharts(model.memberships, sampleTicks(inputs, assessment.degree)),
      ],
      next,
    };
  },

  async suggest(params, open) {
    const properties = await open("properties");
    return proposeFrom(open("samples"), (samples) => {
      const { table, proposal } = proposeInputs({ ...params, samples, properties });
      return { ...proposal, ...proposePlaces(samples, table, params) };
    });
  },

  preview(params) {
    const { inputs, ids } = readSamples(params, silent);
    const { degree } = modelOf(params).assess(inputs);
    const { mean, min, max, count } = summarise(degree);
    return {
      figures: [
        { label: "Mean degree", value: mean, decimals: 3 },
        { label: "Least", value: min, decimals: 3 },
        { label: "Greatest", value: max, decimals: 3 },
        { label: "Rows with a degree", value: `${count} of ${ids.length}` },
      ],
      charts: [degreeHistogram(degree)],
      data: sampleTicks(inputs, degree),
    };
  },

  async inspect(params, probe) {
    const { id, strengths } = await probedRow(probe);
    const charts = aggregationCharts(modelOf(params), strengths, id);
    if (charts.length === 0) return { title: `${id} has no degree, since an input is missing.` };
    const figures = GRADES.map((grade) => ({
      label: CURVES[grade].label,
      value: strengths[grade],
      decimals: 3,
    }));
    return { title: id, figures, charts };
  },
});

function depthSteps(table: string, crs?: string | null): NextStep[] {
  const params = { table, valueColumn: "degree" };
  return [
    { label: "Draw depth profiles", tool: "riverbed.profiles", params },
    { label: "Compare before and after", tool: "riverbed.profile-change", params },
    ...(crs
      ? [
          {
            label: "Map one depth",
            tool: "riverbed.profiles-to-points",
            params: { ...params, crs },
          },
        ]
      : []),
  ];
}
