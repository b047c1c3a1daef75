// Our resolved colour scales as QGIS's classes and colour ramp shaders.
import type { Look } from "../../../graphics/map/look.ts";
import type { ValueStatistics } from "../../../contract/style.ts";
import { categoryEntries, classBreaks, distinctLabels } from "../../../graphics/scales.ts";
import { hasOwnLabels, type LegendEntry } from "../../../graphics/scales.ts";
import { colourAndAlpha, tag } from "./xml.ts";

/** A look, with what its colours are of. */
export interface Coloured extends Pick<Look, "style" | "scale"> {
  statistics: ValueStatistics;
  unit?: string;
}

/** It holds the values above the class before it, up to and with `upper`. */
export interface ColourClass extends LegendEntry {
  upper: number;
}

export interface Category extends LegendEntry {
  value: number | string;
}

/** Features take their colours from classes, and a ramp is cut into so many. */
export const RAMP_CLASSES = 20;
/** A longer list would make QGIS's legend slow. */
export const MAX_CATEGORIES = 5000;

const inUnit = (label: string, unit = "") => `${label} ${unit}`.trim();

/** Evenly spaced along the ramp, with its exact ends. */
function valuesAlong({ style, scale }: Coloured, steps: number): number[] {
  const { min, max } = scale.bar!;
  const isLog = style.scale.type === "ramp" && style.scale.log;
  const at = (share: number) => (isLog ? min * (max / min) ** share : min + (max - min) * share);
  return Array.from({ length: steps + 1 }, (_, i) => (i === steps ? max : at(i / steps)));
}

const justUnder = (value: number) => value - Math.max(1e-14 * Math.abs(value), 1e-300);

function rampClasses(coloured: Coloured): ColourClass[] {
  const { scale, unit } = coloured;
  const halfSteps = valuesAlong(coloured, 2 * RAMP_CLASSES);
  const limits = halfSteps.filter((_, i) => i % 2 === 0);
  const labels = distinctLabels(limits);
  const [below] = scale.entries;
  const lowest = { colour: scale.palette[0], label: inUnit(`< ${labels[0]}`, unit) };
  return [
    { upper: justUnder(limits[0]), ...(below ?? lowest) },
    ...limits.slice(1).map((upper, i) => ({
      upper,
      colour: scale.colourOf(halfSteps[2 * i + 1])!,
      label: inUnit(`${labels[i]} to ${labels[i + 1]}`, unit),
    })),
    {
      upper: Infinity,
      colour: scale.colourOf(Infinity)!,
      label: inUnit(`> ${labels.at(-1)}`, unit),
    },
  ];
}

/** Of any scale but categories. The last class has no upper limit. */
export function classesOf(coloured: Coloured): ColourClass[] {
  const { style, scale, statistics, unit } = coloured;
  if (style.scale.type === "ramp") return rampClasses(coloured);
  if (style.scale.type !== "classes") return [{ ...scale.entries[0], upper: Infinity }];
  const breaks = classBreaks(style.scale, statistics);
  return scale.entries.map(({ colour, label }, i) => ({
    upper: breaks[i] ?? Infinity,
    colour,
    label: hasOwnLabels(style.scale) ? label : inUnit(label, unit),
  }));
}

/** Those of the data's `values` that have a colour, and the listed ones that the data lacks. */
export function categoriesOf(
  { style, scale, statistics }: Coloured,
  values: (number | string)[],
): Category[] {
  const listed = style.scale.type === "categories" ? categoryEntries(style.scale, statistics) : [];
  const used = new Set(values.map((value) => scale.indexOf(value)));
  const placeOf = (value: number | string) => Math.min(scale.indexOf(value), listed.length);
  return [...values, ...listed.filter((_, i) => !used.has(i)).map(({ value }) => value)]
    .filter((value) => placeOf(value) >= 0)
    .sort((a, b) => placeOf(a) - placeOf(b))
    .map((value) => ({
      value,
      colour: scale.colourOf(value)!,
      label: placeOf(value) < listed.length ? scale.entries[placeOf(value)].label : String(value),
    }));
}

/** For cells and points, whose different values are known only if they are few or whole. */
export function numberCategories(coloured: Coloured, note: (text: string) => void): Category[] {
  const { distinct, quantiles, min, max } = coloured.statistics;
  const coloursAll = coloured.scale.indexOf(Number.MAX_VALUE) >= 0;
  const areCodes = quantiles.some(Number.isInteger) && [min, max].every(Number.isInteger);
  let values = distinct ?? [];
  if (coloursAll && !distinct) {
    if (areCodes && max - min < MAX_CATEGORIES) {
      values = Array.from({ length: max - min + 1 }, (_, i) => min + i);
    }
    note("There are too many different values to list. QGIS draws only those in its legend.");
  }
  return categoriesOf(coloured, values)
    .map((category) => ({ ...category, value: Number(category.value) }))
    .filter(({ value }) => !Number.isNaN(value));
}

function shaderOf(type: string, items: Category[], legend: string, ends?: number[]): string {
  return tag(
    "colorrampshader",
    { colorRampType: type, clip: 0, minimumValue: ends?.[0], maximumValue: ends?.[1] },
    ...items.map(({ value, colour, label }) =>
      tag("item", { value: value === Infinity ? "inf" : value, ...colourAndAlpha(colour), label }),
    ),
    legend,
  );
}

/** The range that QGIS's style form shows. */
export function endsOf({ scale, statistics }: Coloured): [number, number] {
  const { min, max } = scale.bar ?? statistics;
  return [min, max];
}

/** For rasters, meshes and clouds. Values beyond a ramp take the colour of its end. */
export function colourShader(coloured: Coloured, note: (text: string) => void): string {
  const { style, scale, unit } = coloured;
  const ends = endsOf(coloured);
  if (style.scale.type === "categories") {
    const items = numberCategories(coloured, note);
    const rising = items.sort((a, b) => Number(a.value) - Number(b.value));
    return shaderOf("EXACT", rising, "", ends);
  }
  if (style.scale.type !== "ramp") {
    const items = classesOf(coloured).map(({ upper, ...entry }) => ({ value: upper, ...entry }));
    return shaderOf("DISCRETE", items, "", ends);
  }
  const { colours } = scale.bar!;
  const values = valuesAlong(coloured, colours.length - 1);
  const items = distinctLabels(values).map((label, i) => ({
    value: values[i],
    colour: colours[i],
    label: inUnit(label, unit),
  }));
  const { below, log } = style.scale;
  if (below) items.unshift({ value: justUnder(ends[0]), ...below });
  // QGIS's colour bar is linear, and has no place for a colour outside the ramp.
  const useContinuousLegend = Number(!log && !below);
  const legend = { useContinuousLegend, orientation: 2, direction: 0, suffix: unit && ` ${unit}` };
  return shaderOf("INTERPOLATED", items, tag("rampLegendSettings", legend), ends);
}
