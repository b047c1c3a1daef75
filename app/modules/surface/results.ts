// How surfaces are written, reported and coloured.
import { formatNumber } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import type { ContextLayer } from "../../contract/result.ts";
import type { ColourScale, RasterStyle } from "../../contract/style.ts";
import type { ToolContext } from "../../sdk/tool.ts";
import type { OutputSpec } from "../../contract/tool.ts";
import { blankInfinities, shownUnit, writeSurface, type Surface } from "../../io/surface/index.ts";
import type { RasterValues } from "../../io/raster/index.ts";
import { boundsOfSamples } from "./geometry.ts";

const styleOf = (scale: ColourScale): RasterStyle => ({ kind: "raster", scale });

export const HEIGHT_STYLE = styleOf({ type: "ramp", ramp: "viridis", stretch: "sigma" });
export const SIGNED_STYLE = styleOf({
  type: "ramp",
  ramp: "red-blue",
  reverse: true,
  stretch: "sigma",
  symmetric: true,
});

/** For a surface of 1 and 0, of which only the ones are drawn. */
export const maskStyle = (colour: string, label: string): RasterStyle => ({
  ...styleOf({ type: "categories", entries: [{ value: 1, colour, label }] }),
  transparent: [0],
});

export const surfaceOutput = (label: string, style = HEIGHT_STYLE, show = true): OutputSpec => ({
  label,
  kind: "surface",
  style,
  show,
});

export const STANDARD_VALUES = {
  stdDev: { label: "Standard deviation", headline: true },
  mean: { label: "Mean height" },
  min: { label: "Lowest" },
  max: { label: "Highest" },
  cells: { label: "Valid samples" },
  columns: { label: "Columns" },
  rows: { label: "Rows" },
  cellSize: { label: "Pitch in x and y" },
  xRange: { label: "First and last x" },
  yRange: { label: "First and last y" },
};

/** Gives each of the named values one unit. */
export function withUnit(unit: string, ...names: string[]) {
  return Object.fromEntries(names.map((name) => [name, shownUnit(unit)]));
}

export function standardUnits({ xyUnit, zUnit }: Surface) {
  return {
    ...withUnit(zUnit, "stdDev", "mean", "min", "max"),
    ...withUnit(xyUnit, "cellSize", "xRange", "yRange"),
  };
}

export function standardValues(surface: Surface, heights: Omit<RasterValues, "columns" | "rows">) {
  const { columns, rows, dx, dy, xyUnit, zUnit } = surface;
  const [left, bottom, right, top] = boundsOfSamples(surface);
  const ranges = { xRange: [left, right], yRange: [bottom, top] };
  return { columns, rows, cellSize: [dx, dy], ...ranges, xyUnit, zUnit, ...heights };
}

/** The name of a surface and where it lies, for a message. */
export function coverageOf(surface: Surface): string {
  const [left, bottom, right, top] = boundsOfSamples(surface).map((side) => formatNumber(side));
  return `${surface.name} (x from ${left} to ${right}, y from ${bottom} to ${top} ${surface.xyUnit})`;
}

/** Writes a surface under the name of its output. */
export function save(context: ToolContext, name: string, surface: Surface) {
  const path = context.output(`${name}.tif`);
  return { path, ...writeSurface(path, surface) };
}

/** The result of a tool whose output is `surface`. `whenEmpty` says why nothing may be left. */
export function surfaceResult<More extends object>(
  context: ToolContext,
  surface: Surface,
  { values: more, whenEmpty = "Check the parameters." }: { values?: More; whenEmpty?: string } = {},
) {
  const { values } = surface;
  blankInfinities(values);
  if (values.every(Number.isNaN)) {
    throw new Refusal(`No valid sample of ${surface.name} would remain. ${whenEmpty}`);
  }
  context.progress(0.7, "Writing");
  const { path, ...heights } = save(context, "surface", surface);
  return {
    values: { ...standardValues(surface, heights), ...(more as More) },
    units: standardUnits(surface),
    outputs: { surface: path },
  };
}

/** An input, to be compared with the result in a pair of linked views. */
export function beside(label: string, path: string): ContextLayer {
  return { label, source: { kind: "surface", path }, style: HEIGHT_STYLE, place: "beside" };
}

/** An output that is drawn over the result, such as a mask. */
export function above({ label, style }: OutputSpec, path: string): ContextLayer {
  return { label, source: { kind: "surface", path }, style, place: "above" };
}
