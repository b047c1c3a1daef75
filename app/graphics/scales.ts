// Turns a style's colour scale and the statistics of its data into colours and a legend.
import type { ColourScale, ScaleValue, ValueStatistics } from "../contract/style.ts";
import { formatNumber, roundedRange } from "../common/numbers.ts";
import { scatter } from "../common/colour-turns.ts";
import { CATEGORY_COLOURS, rampColours } from "./ramps.ts";

export interface LegendEntry {
  colour: string;
  label: string;
}

/** A continuous legend. Its colours and positions run from the low end (0) to the high (1). */
export interface ColourBar {
  colours: string[];
  min: number;
  max: number;
  ticks: { position: number; label: string }[];
}

export interface ResolvedScale {
  /** Undefined for a value that is left undrawn, such as no-data. */
  colourOf(value: ScaleValue): string | undefined;
  /** The same for loops over many values: a place in `palette`, or -1. */
  indexOf(value: ScaleValue): number;
  palette: string[];
  bar?: ColourBar;
  entries: LegendEntry[];
}

type Scale<Type> = Extract<ColourScale, { type: Type }>;
type Resolved = Omit<ResolvedScale, "colourOf">;

const RAMP_STEPS = 255;
export const MAX_CLASSES = 32;

/** The percentile (0 to 100) of data with these quantiles. */
export function percentileOf(quantiles: number[], percent: number): number {
  const place = (Math.min(100, Math.max(0, percent)) / 100) * (quantiles.length - 1);
  const [below, above] = [quantiles[Math.floor(place)] ?? 0, quantiles[Math.ceil(place)] ?? 0];
  return below + (place % 1) * (above - below);
}

/** Of a logarithmic ramp that follows the data. Values near zero would take up all its colours. */
const MAX_DECADES = 6;

/** Widens a range above zero to ends of one significant digit. */
function roundedLogRange([least, high]: [number, number]): [number, number] {
  if (!(least > 0 && least < high)) return [least, high];
  const rounded = (value: number, round: (value: number) => number) => {
    const power = 10 ** Math.floor(Math.log10(value));
    return Number((round(Number((value / power).toPrecision(9))) * power).toPrecision(1));
  };
  return [rounded(Math.max(least, high / 10 ** MAX_DECADES), Math.floor), rounded(high, Math.ceil)];
}

function stretchOf(scale: Scale<"ramp">, statistics: ValueStatistics): [number, number] {
  const quantiles = scale.log ? statistics.positiveQuantiles : statistics.quantiles;
  const between = (low: number, high: number): [number, number] => [
    percentileOf(quantiles, low),
    percentileOf(quantiles, high),
  ];
  const rounded = scale.log ? roundedLogRange : roundedRange;
  if (scale.stretch === "full") return rounded(between(0, 100));
  if (scale.stretch === "sigma" && !scale.log) {
    const reach = (scale.sigmas ?? 3) * statistics.stdDev;
    return [statistics.mean - reach, statistics.mean + reach];
  }
  const ends = between(...(scale.percentiles ?? [2, 98]));
  // Where nearly all values are the same, the few others are what the map has to show.
  const wide = ends[0] < ends[1] ? ends : between(0, 100);
  return rounded(wide);
}

/** The values at the two ends of a ramp. The low one is always less than the high one. */
export function rampEnds(scale: Scale<"ramp">, statistics: ValueStatistics): [number, number] {
  const stretch = stretchOf(scale, statistics);
  const usable = (end?: number) => (scale.log && !(end! > 0) ? undefined : end);
  const [min, max] = [usable(scale.min), usable(scale.max)];
  let [low, high] = [min ?? stretch[0], max ?? stretch[1]];
  if (scale.log) {
    if (low <= 0) low = high > 0 ? high / 10 : 1;
    if (low < high) return [low, high];
    return max !== undefined && min === undefined ? [high / 10, high] : [low, low * 10];
  }
  if (scale.symmetric) {
    const fixed = [min, max].filter((end) => end !== undefined);
    high = Math.max(...(fixed.length > 0 ? fixed : stretch).map(Math.abs));
    low = -high;
  }
  if (low < high) return [low, high];
  const room = (Math.abs(low) || 1) / 2;
  if (min !== undefined) return [low, low + 2 * room];
  return max !== undefined ? [high - 2 * room, high] : [low - room, low + room];
}

/** Short labels, with as many more digits as it takes to tell neighbours apart. */
export function distinctLabels(values: number[]): string[] {
  const gaps = values.slice(1).map((value, i) => Math.abs(value - values[i]));
  const gap = Math.min(...gaps.filter((each) => each > 0));
  return values.map((value) => {
    const digits = Math.ceil(Math.log10(Math.abs(value) / gap)) + 1;
    if (!(digits > 4)) return formatNumber(value);
    return formatNumber(value, Math.min(20, Math.max(0, 1 - Math.floor(Math.log10(gap)))));
  });
}

/** The middle has two digits, or more on a ramp so short that two would name another colour. */
function logLabels(min: number, middle: number, max: number): string[] {
  const more = Math.ceil(Math.log10(middle / (max - min)));
  if (more > 0) {
    return distinctLabels([min, Number(middle.toPrecision(Math.min(15, 2 + more))), max]);
  }
  return [min, Number(middle.toPrecision(2)), max].map((value) => formatNumber(value));
}

function resolveRamp(scale: Scale<"ramp">, statistics: ValueStatistics): Resolved {
  const [min, max] = rampEnds(scale, statistics);
  const { log, below, ramp, reverse } = scale;
  const [start, end] = log ? [Math.log(min), Math.log(max)] : [min, max];
  const perStep = (RAMP_STEPS - 1) / (end - start);
  // Ends about the mean of a levelled surface are opposite, but for rounding.
  const isOpposite = Math.abs(min + max) < 1e-4 * (max - min);
  const middle = log ? Math.sqrt(min * max) : isOpposite ? 0 : (min + max) / 2;
  const labels = log ? logLabels(min, middle, max) : distinctLabels([min, middle, max]);
  const palette = rampColours(ramp, RAMP_STEPS, reverse);
  return {
    palette: below ? [...palette, below.colour] : palette,
    indexOf(value) {
      if (typeof value !== "number" || Number.isNaN(value)) return -1;
      if (value < min) return below ? RAMP_STEPS : 0;
      if (value >= max) return RAMP_STEPS - 1;
      return Math.round(((log ? Math.log(value) : value) - start) * perStep);
    },
    bar: {
      colours: rampColours(ramp, 17, reverse),
      min,
      max,
      ticks: labels.map((label, i) => ({ position: i / 2, label })),
    },
    entries: below ? [below] : [],
  };
}

/** The inner limits of the classes, in rising order. */
export function classBreaks(scale: Scale<"classes">, statistics: ValueStatistics): number[] {
  if (scale.breaks) return scale.breaks.toSorted((a, b) => a - b);
  const count = Math.min(MAX_CLASSES, Math.max(2, Math.round(scale.count ?? 5)));
  const { min, max, quantiles } = statistics;
  const limits = Array.from({ length: count - 1 }, (_, i) =>
    scale.method === "quantile"
      ? percentileOf(quantiles, (100 * (i + 1)) / count)
      : min + ((max - min) * (i + 1)) / count,
  );
  return [...new Set(limits)].filter((limit) => limit < max);
}

function resolveClasses(scale: Scale<"classes">, statistics: ValueStatistics): Resolved {
  const breaks = classBreaks(scale, statistics);
  const palette = rampColours(scale.ramp, breaks.length + 1, scale.reverse).map(
    (colour, i) => scale.colours?.[i] ?? colour,
  );
  const limits = distinctLabels(breaks);
  const labelOf = (i: number) => {
    if (breaks.length === 0) return "all values";
    if (i === 0) return `≤ ${limits[0]}`;
    return i === breaks.length ? `> ${limits[i - 1]}` : `${limits[i - 1]} to ${limits[i]}`;
  };
  return {
    palette,
    indexOf(value) {
      if (typeof value !== "number" || Number.isNaN(value)) return -1;
      let index = 0;
      while (index < breaks.length && value > breaks[index]) index++;
      return index;
    },
    entries: palette.map((colour, i) => ({ colour, label: scale.labels?.[i] ?? labelOf(i) })),
  };
}

/** The entries of a scale, or else one for each distinct value. */
export function categoryEntries(
  scale: Scale<"categories">,
  statistics: ValueStatistics,
): NonNullable<Scale<"categories">["entries"]> {
  if (scale.entries || scale.others) return scale.entries ?? [];
  return (statistics.distinct ?? []).map((value, i) => ({
    value,
    colour: CATEGORY_COLOURS[i % CATEGORY_COLOURS.length],
  }));
}

function resolveCategories(scale: Scale<"categories">, statistics: ValueStatistics): Resolved {
  const entries = categoryEntries(scale, statistics);
  const unlisted = { colours: CATEGORY_COLOURS, label: "a colour for each value" };
  const others = scale.others?.colours.length ? scale.others : undefined;
  const spare = others?.colours ?? (scale.entries ? [] : unlisted.colours);
  const places = new Map<number | string, number>();
  entries.forEach(({ value }, i) => {
    // A field's codes may be numbers in one file format and text in another.
    places.set(String(value), i).set(value, i);
    if (value !== "" && !Number.isNaN(Number(value))) places.set(Number(value), i);
  });
  const legend = entries.map(({ value, colour, label }) => ({
    colour,
    label: label ?? (typeof value === "string" ? value : String(Number(value.toPrecision(12)))),
  }));
  const rest = others ?? (entries.length === 0 && spare.length > 0 ? unlisted : undefined);
  return {
    palette: [...entries.map(({ colour }) => colour), ...spare],
    indexOf(value) {
      if (value === null || Number.isNaN(value)) return -1;
      const place = places.get(value);
      if (place !== undefined || spare.length === 0) return place ?? -1;
      const turn = others && Number.isInteger(value) ? Math.abs(value as number) : scatter(value);
      return entries.length + (turn % spare.length);
    },
    entries: rest ? [...legend, { colour: rest.colours[0], label: rest.label }] : legend,
  };
}

function resolve(scale: ColourScale, statistics: ValueStatistics): Resolved {
  switch (scale.type) {
    case "ramp":
      return resolveRamp(scale, statistics);
    case "classes":
      return resolveClasses(scale, statistics);
    case "categories":
      return resolveCategories(scale, statistics);
    case "single":
      return {
        palette: [scale.colour],
        indexOf: (value) => (Number.isNaN(value) ? -1 : 0),
        entries: [{ colour: scale.colour, label: "" }],
      };
  }
}

/** Statistics of data of which only the range is known. */
export function rangeStatistics(min: number, max: number): ValueStatistics {
  const quantiles = [min, max];
  const [mean, stdDev] = [(min + max) / 2, (max - min) / Math.sqrt(12)];
  const positiveQuantiles = quantiles.filter((value) => value > 0);
  return { count: 2, min, max, mean, stdDev, quantiles, positiveQuantiles };
}

/** The statistics may be left out for a scale whose ends, breaks or entries are all given. */
export function resolveScale(
  scale: ColourScale,
  statistics: ValueStatistics = rangeStatistics(0, 1),
): ResolvedScale {
  const resolved = resolve(scale, statistics);
  return { ...resolved, colourOf: (value) => resolved.palette[resolved.indexOf(value)] };
}

/** A ramp for measured values, which diverges about 0 if both signs matter. */
export function defaultRamp({ quantiles }: ValueStatistics): ColourScale {
  const [low, high] = [-percentileOf(quantiles, 2), percentileOf(quantiles, 98)];
  const signed = Math.min(low, high) > 0.15 * Math.max(low, high);
  return signed
    ? { type: "ramp", ramp: "red-blue", symmetric: true }
    : { type: "ramp", ramp: "viridis" };
}

/** Classes that are named in words may be in another unit than the data, so a legend adds none. */
export function hasOwnLabels(scale: ColourScale | undefined): boolean {
  return scale?.type === "classes" && scale.labels !== undefined;
}
