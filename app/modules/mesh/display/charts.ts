// The charts of samples and sections.
import { counted, formatNumber } from "../../../common/numbers.ts";
import type { Axis, Chart, Series } from "../../../contract/chart.ts";
import type { MeshModel } from "../../../io/mesh/model.ts";
import type { MeshValues } from "../../../sdk/meshes/values.ts";
import { PairSample, scatterChart } from "../../../sdk/pair-chart.ts";
import type { Scores } from "../methods/scores.ts";
import type { Profile } from "../profile.ts";
import type { Sample } from "../samples.ts";

const MOST_LINES = 8;
const MOST_POINTS = 400;
const COLOURS = { water: "#2b7bba", bed: "#8c6239", observed: "#d95f02" };
const TIME_UNITS = [
  { unit: "d", seconds: 86_400 },
  { unit: "h", seconds: 3600 },
  { unit: "min", seconds: 60 },
];

interface Timed {
  time: number;
  value: number;
}

/** Of a long series, the lowest and highest of each stretch, so that its peaks stay. */
function thinned<Row>(rows: Row[], valueOf: (row: Row) => number): Row[] {
  if (rows.length <= MOST_POINTS) return rows;
  const size = Math.ceil((2 * rows.length) / MOST_POINTS);
  return Array.from({ length: Math.ceil(rows.length / size) }).flatMap((_, i) => {
    const stretch = rows.slice(i * size, (i + 1) * size);
    const ranked = stretch.filter((row) => !Number.isNaN(valueOf(row)));
    ranked.sort((a, b) => valueOf(a) - valueOf(b));
    return stretch.filter((row) => row === (ranked[0] ?? stretch[0]) || row === ranked.at(-1));
  });
}

/** In the largest unit of which the run holds several. */
function timeAxis(mesh: MeshModel) {
  const span = (mesh.times.at(-1) ?? 0) - (mesh.times.at(0) ?? 0);
  const { unit = "s", seconds = 1 } = TIME_UNITS.find((each) => span >= 4 * each.seconds) ?? {};
  const date = mesh.dateAt(0)?.replace("T", " ").replace("Z", " UTC");
  const axis: Axis = { label: date ? `Time after ${date}` : "Time", unit };
  function against(all: Timed[]) {
    const rows = thinned(all, ({ value }) => value);
    return { x: rows.map(({ time }) => time / seconds), y: rows.map(({ value }) => value) };
  }
  return { axis, against };
}

const firstOf = (count: number, noun: string) =>
  count > MOST_LINES ? `The first ${MOST_LINES} of ${counted(count, noun)}.` : undefined;

/** A line for each of several points or sections. */
export function seriesChart(
  mesh: MeshModel,
  { title, y, noun }: { title: string; y: Axis; noun: string },
  lines: { name: string; rows: Timed[] }[],
): Chart {
  const { axis, against } = timeAxis(mesh);
  const series = lines.slice(0, MOST_LINES).map(({ name, rows }): Series => {
    return { type: "line", name, markers: rows.length < 20, ...against(rows) };
  });
  return { title, caption: firstOf(lines.length, noun), x: axis, y, series };
}

/** For each gauge, the model's line with the records as dots. */
export function gaugeCharts(
  { sampler, label, unit }: MeshValues,
  gauges: { name: string; modelled: Timed[]; records: Sample[]; scores: Scores }[],
): Chart[] {
  const { axis, against } = timeAxis(sampler.model);
  return gauges.map(({ name, modelled, records, scores }) => {
    const observed = records.map(({ time, observed: value }) => ({ time, value }));
    const inRun = observed.filter(({ time }) => sampler.covers(time));
    return {
      title: `Gauge ${name}`,
      caption: scoreText(scores),
      x: axis,
      y: { label, unit },
      series: [
        { type: "line", name: "Modelled", colour: COLOURS.water, ...against(modelled) },
        { type: "points", name: "Observed", colour: COLOURS.observed, ...against(inRun) },
      ],
    };
  });
}
export const MOST_GAUGE_CHARTS = MOST_LINES;

function scoreText({ pairs, rmse, bias, nse }: Scores): string {
  const known = Object.entries({ RMSE: rmse, bias, NSE: nse }).filter(([, v]) => !Number.isNaN(v));
  const figures = known.map(([name, value]) => `${name} ${formatNumber(value)}`);
  return `${[counted(pairs, "pair"), ...figures].join(", ")}.`;
}

export function pairChart({ unit }: MeshValues, samples: Sample[], scores: Scores): Chart {
  const pairs = new PairSample();
  pairs.add(
    Float64Array.from(samples, ({ value }) => value),
    Float64Array.from(samples, ({ observed }) => observed),
  );
  const chart = scatterChart(pairs, {
    title: "Modelled against observed",
    labels: ["Modelled", "Observed"],
    of: [scores.pairs, "pair"],
    unit,
  });
  return { ...chart, caption: `${scoreText(scores)} ${chart.caption}` };
}

/** Water over the bed, and the speed or the chosen dataset, along one line. */
export function profileCharts(
  mesh: MeshModel,
  profile: Profile,
  units: { length: string; height?: string; speed?: string },
  extra?: Axis,
): Chart[] {
  const count = profile.distance.length;
  const shown = Math.min(count, MOST_POINTS);
  const kept = Array.from({ length: shown }, (_, i) => Math.round((i * (count - 1)) / (shown - 1)));
  const pick = (values: ArrayLike<number>) => kept.map((i) => values[i]);
  const [x, bed, level] = [profile.distance, profile.bed, profile.level].map(pick);
  const frame = {
    x: { label: "Distance along the line", unit: units.length },
    track: { crs: mesh.crs, stations: x, x: pick(profile.x), y: pick(profile.y) },
  };
  const wetBed = bed.map((height, i) => (Number.isNaN(level[i]) ? NaN : height));
  const along = (y: Axis, values: ArrayLike<number>): Chart => ({
    ...frame,
    title: `${y.label} along line ${profile.name}`,
    y,
    series: [{ type: "line", x, y: pick(values) }],
  });
  const has = (values: Float64Array) => values.some((value) => !Number.isNaN(value));
  const section: Chart = {
    ...frame,
    title: `Section along line ${profile.name}`,
    y: { label: "Height", unit: units.height },
    series: [
      { type: "band", colour: COLOURS.water, x, low: wetBed, high: level },
      { type: "line", name: "Water level", colour: COLOURS.water, x, y: level },
      { type: "line", name: "Bed", colour: COLOURS.bed, x, y: bed },
    ],
  };
  const hasHeights = has(profile.bed) || has(profile.level);
  return [
    ...(hasHeights ? [section] : []),
    ...(!hasHeights && has(profile.depth)
      ? [along({ label: "Depth", unit: units.height }, profile.depth)]
      : []),
    ...(has(profile.speed) ? [along({ label: "Speed", unit: units.speed }, profile.speed)] : []),
    ...(extra && profile.value ? [along(extra, profile.value)] : []),
  ];
}
