// The ranges, ticks and margins of a chart. They are settled here, and not left to ECharts, so that
// rules stay in sight, scales can be equal and a second axis can be any function of the first.
import type { Axis, Chart, Series } from "../../contract/chart.ts";
import { formatNumber, roundedRange } from "../../common/numbers.ts";

export type Numbers = readonly (number | null)[];
export type Range = [min: number, max: number];

/** An axis with its range settled. Categories lie at 0, 1, 2… */
export interface Scale extends Axis {
  min: number;
  max: number;
  /** The distance between the ticks of a linear axis. */
  step: number;
}

export const finite = (values: Numbers) => values.filter((v): v is number => Number.isFinite(v));

export function hasHorizontalBars(chart: Chart): boolean {
  return chart.y.categories !== undefined && chart.x.categories === undefined;
}

/** Where each bar of a series starts and ends, on top of the stacked series before it. */
export function barSpans(chart: Chart, series: Series & { type: "bars" }): (Range | null)[] {
  const beneath = chart.series
    .slice(0, chart.series.indexOf(series))
    .flatMap((other) => (series.stacked && other.type === "bars" && other.stacked ? [other] : []));
  return series.values.map((value, i) => {
    if (value === null) return null;
    const sameSide = finite(beneath.map(({ values }) => values[i])).filter(
      (other) => other < 0 === value < 0,
    );
    const start = series.base?.[i] ?? sameSide.reduce((sum, other) => sum + other, 0);
    return [start, start + value];
  });
}

/** The limits of cells with these centres: half way between them, in ratio on a log axis. */
export function cellEdges(centres: Numbers, log = false): number[] {
  const at = centres.map((centre) => (log ? Math.log(centre ?? NaN) : (centre ?? NaN)));
  const beyond = (end: number, inner: number | undefined, side: number) =>
    inner === undefined ? end + side : 2 * end - inner;
  const padded = [beyond(at[0], at[1], -1), ...at, beyond(at.at(-1)!, at.at(-2), 1)];
  const edges = padded.slice(1).map((value, i) => (value + padded[i]) / 2);
  return log ? edges.map(Math.exp) : edges;
}

/** The values that a series needs in sight along x and along y. */
function reachOf(chart: Chart, series: Series): [Numbers, Numbers] {
  const errors = "low" in series || "high" in series ? [series.low, series.high] : [];
  const ends = errors.flatMap((values) => values ?? []);
  switch (series.type) {
    case "line":
      return [series.x, series.filled ? [0, ...series.y] : series.y];
    case "points":
      return [series.x, [...series.y, ...ends]];
    case "band":
      return series.horizontal ? [ends, series.x] : [series.x, ends];
    case "boxes":
      return [[], series.boxes.flat()];
    case "heatmap":
      return [cellEdges(series.x, chart.x.log), cellEdges(series.y, chart.y.log)];
    case "histogram": {
      const counts = [0, ...series.counts];
      return series.horizontal ? [counts, series.edges] : [series.edges, counts];
    }
    case "bars": {
      const values = [...barSpans(chart, series).flat(), ...ends];
      return hasHorizontalBars(chart) ? [values, []] : [[], values];
    }
  }
}

/** 1, 2 or 5 times a power of ten. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least * 0.999) ?? 10);
}

const tidy = (value: number) => Number(value.toPrecision(12));

/** `tight` ends at the data, and not at the next ticks. */
export function scaleOf(axis: Axis, values: Numbers, ticks: number, tight = false): Scale {
  if (axis.categories) {
    return { ...axis, log: false, min: -0.5, max: axis.categories.length - 0.5, step: 1 };
  }
  const usable = (value: number | undefined) => (axis.log && !(value! > 0) ? undefined : value);
  const shown = finite(values).filter((value) => usable(value) !== undefined);
  const [fixedMin, fixedMax] = [usable(axis.min), usable(axis.max)];
  if (shown.length === 0) shown.push(fixedMin ?? fixedMax ?? 1);
  let min = fixedMin ?? shown.reduce((a, b) => Math.min(a, b), fixedMax ?? Infinity);
  let max = fixedMax ?? shown.reduce((a, b) => Math.max(a, b), min);
  if (axis.log) {
    if (!tight) min = fixedMin ?? tidy(10 ** Math.floor(Math.log10(min)));
    if (!tight) max = fixedMax ?? tidy(10 ** Math.ceil(Math.log10(max)));
    return { ...axis, min, max: max > min ? max : min * 10, step: 1 };
  }
  if (max - min <= Math.abs(max) * 1e-10) {
    const margin = Math.abs(max) * 0.05 || 1;
    [min, max] = [fixedMin ?? min - margin, max + margin];
  }
  const step = roundStep((max - min) / ticks);
  // With no ticks at its ends, an axis needs closer ones to be read.
  const isSparse = Math.floor(max / step) - Math.ceil(min / step) < 3;
  if (tight) return { ...axis, min, max, step: isSparse ? roundStep(0.4 * step) : step };
  return {
    ...axis,
    min: fixedMin ?? tidy(Math.floor(min / step + 1e-9) * step),
    max: fixedMax ?? tidy(Math.ceil(max / step - 1e-9) * step),
    step,
  };
}

/** With few ticks, the next round one can lie far beyond the data, as 4000 does for a river of 3086 m. */
function withoutEmptyEnd(scale: Scale, values: Numbers): Scale {
  const { min, max, step, log, categories } = scale;
  const last = finite(values).reduce((a, b) => Math.max(a, b), min);
  const keepsThreeTicks = last - min >= 2 * step;
  if (log || categories || !keepsThreeTicks || max - last < 0.15 * (max - min)) return scale;
  return { ...scale, max: tidy(last + 0.03 * (last - min)) };
}

export function ticksOf({ min, max, step, log }: Scale): number[] {
  const [first, last] = log ? [Math.log10(min), Math.log10(max)] : [min / step, max / step];
  const from = Math.ceil(first - 1e-9);
  return Array.from({ length: Math.floor(last + 1e-9) - from + 1 }, (_, i) =>
    tidy(log ? 10 ** (from + i) : (from + i) * step),
  );
}

export interface Scales {
  x: Scale;
  y: Scale;
  y2?: Scale;
}

export function scalesOf(chart: Chart, plotWidth: number, plotHeight: number): Scales {
  const ruled = (name: string) =>
    (chart.rules ?? []).filter(({ axis }) => axis === name).map(({ value }) => value);
  const reach = (side: 0 | 1, which: (series: Series) => boolean) =>
    chart.series.filter(which).flatMap((series) => reachOf(chart, series)[side]);
  const onSecond = (series: Series) => Boolean(series.secondAxis && chart.y2);
  const tight = chart.series.some(({ type }) => type === "heatmap");
  const isHistogram = chart.series.every((each) => each.type === "histogram" && !each.horizontal);
  const up = Math.max(3, plotHeight / (chart.equalScales ? 30 : 26));
  const xs = [...reach(0, () => true), ...ruled("x")];
  const ys = [...reach(1, (series) => !onSecond(series)), ...ruled("y")];
  if (isHistogram && !chart.x.log && !chart.x.categories) {
    xs.push(...roundedRange([Math.min(...finite(xs)), Math.max(...finite(xs))]));
  }
  const y = scaleOf(chart.y, ys, up, tight);
  const label = Math.max(chart.equalScales ? 30 : 56, widestTick(scaleOf(chart.x, xs, 5)) + 12);
  const across = Math.max(2, plotWidth / label);
  // The first category is read first, at the top.
  if (y.categories) y.reverse = !y.reverse;
  const x = scaleOf(chart.x, xs, across, tight || isHistogram);
  return {
    x: chart.equalScales || chart.x.max !== undefined ? x : withoutEmptyEnd(x, xs),
    y,
    y2: chart.y2 && scaleOf(chart.y2, reach(1, onSecond), up),
  };
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** With as many digits as tell it from its neighbours, also on an axis of map coordinates. */
export function tickLabel(value: number, { log, categories, step }: Scale): string {
  if (categories) return categories[Math.round(value)] ?? "";
  const exponent = Math.round(Math.log10(value));
  if (log && Math.abs(exponent) > 3 && tidy(10 ** exponent) === tidy(value)) {
    const digits = String(exponent).replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
    return `10${digits.replace("-", "⁻")}`;
  }
  if (log) return formatNumber(value);
  if (Math.abs(value) < step * 1e-6) return "0";
  const rounded = Number(value.toPrecision(10));
  if (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e9) return rounded.toExponential();
  const own = String(rounded).split(".")[1]?.length ?? 0;
  return formatNumber(rounded, Math.max(own, Math.ceil(-Math.log10(step) - 1e-9)));
}

function characterWidth(character: string): number {
  if (character > "\u2e7f" || /[mwMW%]/.test(character)) return 11;
  return /[ .,:;()fijlrt]/.test(character) ? 4.2 : /[A-Z]/.test(character) ? 8 : 6.8;
}

/** An estimate for a wide font at 11 pixels, since Node has no fonts to measure. */
export function textWidth(text: string): number {
  return [...text].reduce((sum, character) => sum + characterWidth(character), 0);
}

export function widestTick(scale: Scale): number {
  return ticksOf(scale).reduce(
    (most, tick) => Math.max(most, textWidth(tickLabel(tick, scale))),
    0,
  );
}
