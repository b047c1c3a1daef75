import { median } from "../../../math/statistics/robust.ts";
import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { krigingStep } from "../display/kriging-step.ts";
import {
  optionalPlaces,
  placeParams,
  proposePlaces,
  writeSamplePoints,
} from "../../../sdk/sample-points.ts";
import type { SampleField } from "../../../sdk/sample-points.ts";
import {
  likeliestColumn,
  listNames,
  proposeSheet,
  writeCsv,
  writeCsvColumns,
} from "../../../io/table/index.ts";
import {
  fractionsChart,
  sieveChart,
  textureChart,
  type Analysed,
} from "../display/grain-charts.ts";
import {
  GRAIN_COLUMNS,
  grainStatistics,
  MAX_UNIFORMITY,
  reachesBeyond,
} from "../methods/grain-statistics.ts";
import { likeliestSampleColumn, positionsByName, sampleQuery } from "../formats/samples.ts";
import { sieveCurve } from "../methods/sieve-curve.ts";
import { longQueries, readSieves, sieveParams, sieveSize } from "../formats/sieve-inputs.ts";

const params = {
  ...sieveParams,
  interpolation: p.choice({
    label: "Between sieves",
    help: "Sediment Analyst draws the curve straight in the size itself.",
    options: { log: "Straight in the logarithm of the size", linear: "Straight in the size" },
    default: "log",
    advanced: true,
  }),
  finesBelow: p.number({
    label: "Fines are below",
    help: "The upper size of the share of fines (fss).",
    unit: "mm",
    above: 0,
    default: 1,
    advanced: true,
  }),
  infiltratingBelow: p.number({
    label: "Infiltrating sediment is below",
    help: "The upper size of what enters the pores, for the bridging ratio.",
    unit: "mm",
    above: 0,
    default: 0.25,
    advanced: true,
  }),
  porosityModel: p.choice({
    label: "Porosity after",
    help: "All four estimates are written. This one becomes n.",
    options: {
      wooster: "Wooster et al. (2008)",
      frings: "Frings et al. (2011)",
      carling: "Carling and Reader (1982)",
      wu: "Wu and Wang (2006)",
    },
    default: "wooster",
    advanced: true,
  }),
  shapeFactor: p.number({
    label: "Shape factor",
    help: "For Kozeny–Carman: 6 for spheres, and up to 8.4 for angular grains.",
    above: 0,
    default: 6.1,
    advanced: true,
  }),
  bridgingSpread: p.choice({
    label: "Spread in the bridging ratio",
    help: "The example of flusstools uses φ units, which gives ratios two to three times as large.",
    options: { geometric: "Geometric standard deviation", phi: "Standard deviation in φ units" },
    default: "geometric",
    advanced: true,
  }),
  ...placeParams("table"),
};

function analyse(chosen: Parsed<typeof params>, feedback: Feedback) {
  const { table, samples } = readSieves(chosen, feedback);
  const curves = samples.map(({ sieved }) =>
    sieveCurve(sieved, chosen.amounts, chosen.interpolation),
  );
  const analysed = curves.flatMap((curve, row): Analysed[] =>
    typeof curve === "string"
      ? []
      : [{ name: samples[row].name, row, curve, statistics: grainStatistics(curve, chosen) }],
  );
  const faults = [
    ...positionsByName(curves.map((curve) => (typeof curve === "string" ? curve : ""))),
  ]
    .filter(([fault]) => fault)
    .map(([fault, rows]) => `${fault} in ${listNames(rows.map((row) => samples[row].name))}`);
  if (analysed.length === 0) {
    throw new Refusal(
      `${table.label} has no sample that can be analysed: ${faults.join("; ")}. Check whether the amounts are passing or retained.`,
      "amounts",
    );
  }
  for (const fault of faults) feedback.warn(`There are no results where the data has ${fault}.`);
  const beyond = analysed.filter(({ curve, statistics }) =>
    reachesBeyond(curve, statistics, chosen),
  );
  if (beyond.length > 0) {
    const names = listNames(beyond.map(({ name }) => name));
    feedback.warn(`Some figures of ${names} lie outside the sieved range, and are empty.`);
  }
  const impossible = analysed.filter(({ statistics: { n } }) => n <= 0 || n >= 1);
  if (impossible.length > 0) {
    feedback.warn(
      `The porosity of ${listNames(impossible.map(({ name }) => name))} lies outside 0 to 1, which cannot be true: ` +
        'the formula does not hold for such sediment. Choose another under "Porosity after".',
    );
  }
  return { table, samples, analysed };
}

const DOUBTFUL_COLUMNS = Object.fromEntries(
  Object.entries(MAX_UNIFORMITY).map(([column, from]) => [
    column,
    { doubt: { column: "cu", from, reason: `This formula is meant for cu below ${from}.` } },
  ]),
);

function validityNotes(analysed: Analysed[]): string[] {
  const limits = Object.entries(MAX_UNIFORMITY).flatMap(([column, limit]) => {
    const count = analysed.filter(({ statistics }) => statistics.cu >= limit).length;
    return count > 0
      ? [
          `${column} is meant for cu below ${limit}, which ${counted(count, "sample exceeds", "samples exceed")}.`,
        ]
      : [];
  });
  return [
    "The conductivities are for water near 20 °C, and good to an order of magnitude.",
    ...limits,
  ];
}

export const grainSize = defineTool({
  id: "riverbed.grain-size",
  title: "Sieve analysis",
  summary:
    "Gives grain-size percentiles, sorting, porosity, conductivity and bridging ratio from sieve data.",
  help: `Sieves may come in any order and at any spacing, and an empty cell means that a sieve was not used. A percentile is never extrapolated: one that lies outside the sieved range stays empty, and so does all that depends on it.

Porosity and conductivity are estimates from the grain sizes alone. Hazen's formula is meant for well-sorted sand (cu below 5), and Beyer's for cu below 20.

The table of statistics can be given to Degree of clogging as its properties by sample, to supply fines (fss), porosity (n) and bridging ratio.`,
  tags: [
    "grain size",
    "d50",
    "granulometry",
    "folk and ward",
    "fredle",
    "porosity",
    "sediment analyst",
    "d84",
    "d16",
    "particle size distribution",
    "grading curve",
  ],
  citations: [
    "Folk and Ward (1957): graphic measures of grain size.",
    "Carrier (2003): the Kozeny–Carman formula from sieve data.",
    "Huston and Fox (2015): the bridging ratio. Journal of Hydraulic Engineering.",
  ],
  params,
  values: {
    medianD50: { label: "Median d50", unit: "mm", headline: true },
    analysed: { label: "Samples analysed", headline: true },
    samples: { label: "Samples" },
  },
  outputs: {
    points: {
      label: "Median grain size",
      kind: "vector",
      style: {
        kind: "vector",
        field: "d50",
        scale: { type: "ramp", ramp: "viridis", stretch: "full" },
        unit: "mm",
        size: 12,
      },
      show: true,
      columns: DOUBTFUL_COLUMNS,
    },
    statistics: {
      label: "Grain-size statistics",
      kind: "table",
      show: true,
      inspect: true,
      columns: DOUBTFUL_COLUMNS,
    },
    curves: { label: "Grain-size curves", kind: "table" },
  },

  run(params, context) {
    const { table, samples, analysed } = analyse(params, context);
    const places = optionalPlaces(params.table, table, params, context);
    const byRow = new Map(analysed.map(({ row, statistics }) => [row, statistics]));
    const fields: SampleField[] = [
      { name: "id", type: "text", values: samples.map(({ name }) => name) },
      ...GRAIN_COLUMNS.map((name) => ({
        name,
        type: "real" as const,
        values: samples.map((_, row) => byRow.get(row)?.[name] ?? NaN),
      })),
    ];
    const statistics = writeCsvColumns(
      context.output("statistics.csv"),
      fields.map(({ name, values }) => [name, values]),
    );
    const curves = analysed.flatMap(({ name, curve }) =>
      curve.sizes.map((size, i) => [name, size, curve.passing[i]]),
    );
    const rows = samples.map(
      ({ rows }) => rows.find((row) => places && !Number.isNaN(places.x[row])) ?? rows[0],
    );
    const points =
      places &&
      writeSamplePoints(context.output("grain-size.gpkg"), places, fields, {
        rows,
        feedback: context,
      });
    const medianD50 = median(analysed.map(({ statistics }) => statistics.d50));
    return {
      values: { samples: samples.length, analysed: analysed.length, medianD50 },
      outputs: {
        statistics,
        curves: writeCsv(context.output("curves.csv"), ["id", "size", "passing"], curves),
        points,
      },
      notes: validityNotes(analysed),
      charts: [sieveChart(analysed), fractionsChart(analysed[0]), textureChart(analysed)],
      next: [
        {
          label: "Use for the degree of clogging",
          tool: "riverbed.clogging",
          adds: true,
          params: { properties: statistics },
        },
        ...krigingStep("d50", points, "d50", analysed.length, true),
      ],
    };
  },

  // Whether the amounts are masses or percentages is left to the user: both can look alike.
  suggest: (params, open) =>
    proposeFrom(open("table"), (input) => {
      const sample = sampleQuery(params.sampleColumn);
      const table = input.open({ required: [sample], lenient: true });
      const isWide = table.columns.filter((column) => sieveSize(column)).length > 1;
      const [size, amount] = longQueries(params).map((query, i) =>
        likeliestColumn(table, query, [/size|sieve|mesh/, /mass|weight|retain|passing/][i]),
      );
      return {
        layout: isWide ? ("wide" as const) : ("long" as const),
        sampleColumn: likeliestSampleColumn(table, sample)?.header,
        ...(!isWide && { sizeColumn: size?.header, amountColumn: amount?.header }),
        ...proposePlaces(input, table, params),
        ...proposeSheet(table),
      };
    }),

  async inspect(params, probe, open) {
    const table = (await open("table"))!;
    const sample = analyse({ ...params, table }, silent).analysed.find(
      ({ row }) => row === probe.row,
    );
    return sample
      ? { title: sample.name, charts: [sieveChart([sample]), fractionsChart(sample)] }
      : {};
  },
});
