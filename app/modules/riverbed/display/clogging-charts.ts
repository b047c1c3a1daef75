import type { Chart, Series } from "../../../contract/chart.ts";
import { brief, formatNumber } from "../../../common/numbers.ts";
import { rampColour } from "../../../graphics/ramps.ts";
import { CURVES, INPUTS, membershipChart, PANELS } from "../shared/memberships.ts";
import type { Memberships, SampleTicks } from "../shared/memberships.ts";
import { histogram, percentile, sortedValid } from "../../../math/statistics/statistics.ts";
import { GRADES, type CloggingModel, type Inputs, type Strengths } from "../methods/inference.ts";

const MAX_TICKS = 150;
const MAX_SORTED_ROWS = 5000;
const MAX_DRAWN_ROWS = 500;

/** Of many samples, evenly spaced ranks stand for all. */
export function sampleTicks(inputs: Inputs, degree: Float64Array): SampleTicks {
  const ticks = Object.entries({ ...inputs, degree }).map(([input, values]) => {
    const stride = Math.ceil(values.length / MAX_SORTED_ROWS);
    const some = Float64Array.from(
      { length: values.length / stride },
      (_, i) => values[i * stride],
    );
    const sorted = sortedValid(some).map((value) => value * (input === "porosity" ? 100 : 1));
    const ranks = Array.from({ length: MAX_TICKS }, (_, i) => (100 * i) / (MAX_TICKS - 1));
    const shown =
      sorted.length > MAX_TICKS ? ranks.map((rank) => percentile(sorted, rank)) : sorted;
    return [input, [...new Set(Array.from(shown, brief))]];
  });
  return Object.fromEntries(ticks) as SampleTicks;
}

export function membershipCharts(memberships: Memberships, ticks: SampleTicks): Chart[] {
  return [...INPUTS, "degree" as const].map((name) =>
    membershipChart(PANELS[name], memberships, ticks[name]),
  );
}

export function degreeHistogram(degree: Float64Array): Chart {
  const bins = histogram(
    degree.map((value) => Math.min(1, Math.max(0, value))),
    20,
    [0, 1],
  );
  const colours = bins.counts.map((_, i) => rampColour("browns", bins.edges[i + 1]));
  return {
    title: "Degree of clogging",
    x: { label: "Degree of clogging", min: 0, max: 1 },
    y: { label: "Rows" },
    series: [{ type: "histogram", ...bins, colours }],
  };
}

/** A point for each row where that stays readable, and else their histogram. */
export function degreeChart(ids: string[], degree: Float64Array): Chart {
  if (ids.length > MAX_DRAWN_ROWS) return degreeHistogram(degree);
  const categories = [...new Set(ids)];
  const x = ids.map((id) => categories.indexOf(id));
  return {
    title: "Degree of clogging by sample",
    caption: "0 is an open bed, and 1 a fully clogged one. Click a point to see how it came about.",
    x: { label: "", categories },
    y: { label: "Degree of clogging", min: 0, max: 1 },
    series: [
      {
        type: "points",
        x,
        y: Array.from(degree, brief),
        rows: [...ids.keys()],
        colour: CURVES.strong.colour,
      },
    ],
    linkedOutput: "samples",
  };
}

/** The clipped output curves, and their union with its centroid. None for a row with no result. */
export function aggregationCharts(
  model: CloggingModel,
  strengths: Strengths,
  name: string,
): Chart[] {
  const centroid = model.centroid(strengths.none, strengths.moderate, strengths.strong);
  if (Number.isNaN(centroid)) return [];
  const clipped = model.aggregation(strengths);
  const x = [...model.nodes];
  const axes = {
    x: { label: "Clogging", min: 0, max: x.at(-1) },
    y: { label: "Membership", min: 0, max: 1 },
  };
  const rules = GRADES.flatMap((grade): Series[] => {
    const look = {
      type: "line",
      name: CURVES[grade].label,
      colour: CURVES[grade].colour,
      x,
    } as const;
    return [
      { ...look, y: Array.from(clipped[grade], brief), filled: true },
      { ...look, y: Array.from(model.outputCurves[grade], brief), dashed: true },
    ];
  });
  return [
    { ...axes, title: `${name}: strength of the rules`, series: rules },
    {
      ...axes,
      title: `${name}: degree of clogging ${formatNumber(model.degree(centroid), 2)}`,
      series: [
        {
          type: "line",
          x,
          y: Array.from(clipped.aggregate, brief),
          filled: true,
          colour: CURVES.strong.colour,
        },
      ],
      rules: [{ axis: "x", value: centroid, label: `Centroid ${formatNumber(centroid, 3)}` }],
    },
  ];
}
