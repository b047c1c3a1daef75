// One cross-section with its surveys, and the figures of all sections along the river.
import type { Axis, Chart, Series } from "../../../contract/chart.ts";
import { keptSamples } from "../methods/section-hydraulics.ts";
import type { SectionRow, Survey } from "../section-table.ts";

export const WATER = "#12a5c4";
const [EROSION, DEPOSITION] = ["#e02d24", "#2350d8"];
/** The latest survey is dark, and earlier ones take these in turn. */
const LATEST = "#1f272c";
const EARLIER = ["#b0792b", "#8c6bd1", "#009e73", "#cc79a7", "#8a949c"];
/** More sections than this are thinned in a chart that is saved. */
const MOST_SECTIONS = 600;

export const charted = (value: number) => Number(value.toPrecision(8));

function surveyLook(names: readonly string[], i: number) {
  return {
    name: names.length > 1 ? `${i + 1}: ${names[i]}` : names[i],
    colour: i === names.length - 1 ? LATEST : EARLIER[i % EARLIER.length],
  };
}

/** The curves with a place added wherever two of them cross, so that shading ends exactly there. */
function withCrossings(offsets: readonly number[], curves: readonly number[][]): number[][] {
  const all = [offsets, ...curves];
  const places = offsets.flatMap((_, i) => {
    const shares = curves.flatMap((a, k) =>
      curves.slice(0, k).map((b) => (a[i] - b[i]) / (a[i] - b[i] - (a[i + 1] - b[i + 1]))),
    );
    const between = shares.filter((share) => share > 0 && share < 1).sort((a, b) => a - b);
    return [0, ...between].map((share) => ({ i, share }));
  });
  return all.map((v) =>
    places.map(({ i, share }) => (share ? v[i] + share * (v[i + 1] - v[i]) : v[i])),
  );
}

export interface SectionProfile {
  offsets: number[];
  /** For each survey. */
  beds: number[][];
  level: number;
  wet: "all" | "deepest";
}

/** The water is that of the latest survey, and the change that since the one before it. */
export function sectionSeries(
  { offsets, beds, level, wet }: SectionProfile,
  names: string[],
): Series[] {
  const latest = beds.at(-1)!;
  const curves = [latest, beds.at(-2) ?? latest, offsets.map(() => level)];
  const [x, after, before] = withCrossings(offsets, curves);
  const [first, last] = keptSamples(latest, level, wet);
  const [left, right] = [offsets[first - 1] ?? -Infinity, offsets[last + 1] ?? Infinity];
  const surface = x.map((n, i) =>
    n >= left && n <= right && after[i] <= level + 1e-9 ? level : NaN,
  );
  const upper = after.map((z, i) => (before[i] > z ? before[i] : z));
  // The water is shaded above both beds, and so leaves the change its own colours.
  const floor = upper.map((z) => Math.min(z, level));
  const water: Series[] = [
    { type: "line", name: "Water", colour: WATER, x, y: surface },
    { type: "band", name: "Water", colour: WATER, x, low: floor, high: surface },
  ];
  const change: Series[] = [
    { type: "band", name: "Erosion", colour: EROSION, x, low: after, high: upper },
    { type: "band", name: "Deposition", colour: DEPOSITION, x, low: before, high: upper },
  ];
  return [
    ...beds.map((y, i): Series => ({ type: "line", ...surveyLook(names, i), x: offsets, y })),
    ...(surface.some(Number.isFinite) ? water : []),
    ...(beds.length > 1 ? change : []),
  ];
}

/** Against station, or against the sections' numbers where they have no stations. */
export function chartsAlongRiver(
  table: SectionRow[][],
  surveys: readonly Survey[],
  unit: string,
  track: Chart["track"],
): Chart[] {
  const every = Math.ceil(table[0].length / MOST_SECTIONS);
  const names = surveys.map(({ name }) => name);
  const column = (survey: number, name: keyof SectionRow) =>
    table[survey].filter((_, i) => i % every === 0).map((row) => charted(row[name]));
  const x = column(0, track ? "station" : "section");
  const markers = x.length <= 40;
  const line = (y: number[], look: object): Series => ({ type: "line", x, y, markers, ...look });
  const bySurvey = (name: keyof SectionRow) =>
    names.map((_, i) => line(column(i, name), surveyLook(names, i)));
  const chart = (title: string, y: Axis, series: Series[]): Chart => ({
    title,
    caption: every > 1 ? `One section in ${every} is shown. The table has them all.` : undefined,
    x: track ? { label: "Station", unit } : { label: "Section" },
    y,
    series,
    track,
    linkedOutput: "lines",
  });

  const last = names.length - 1;
  const levels = column(0, "level");
  const hasLevel = levels.some(Number.isFinite);
  const water = hasLevel ? [line(levels, { name: "Water", colour: WATER, markers: false })] : [];
  const charts = [chart("Lowest bed", { label: "Height", unit }, [...bySurvey("min_z"), ...water])];
  const area = { label: "Area", unit: `${unit}²`, min: 0 };
  if (last > 0) {
    const title = last > 1 ? `Change from survey ${last} to ${last + 1}` : "Change in each section";
    charts.unshift(
      chart(title, area, [
        line(column(last, "erosion_area"), { name: "Erosion", colour: EROSION }),
        line(column(last, "deposition_area"), { name: "Deposition", colour: DEPOSITION }),
      ]),
    );
  }
  if (hasLevel) charts.push(chart("Wet area", area, bySurvey("area")));
  return x.length > 1 ? charts : [];
}
