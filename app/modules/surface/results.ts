// How surfaces are written, reported and coloured.
import { formatNumber } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import type { ContextLayer } from "../../contract/result.ts";
import type { ColourScale, RasterStyle } from "../../contract/style.ts";
import type { Feedback } from "../../common/feedback.ts";
import { crsLabel } from "../../io/crs/crs.ts";
import { reportCover } from "../../sdk/inputs/cover.ts";
import type { SurfaceInput } from "../../sdk/inputs/surface.ts";
import type { ToolContext } from "../../sdk/tool.ts";
import type { OutputSpec } from "../../contract/tool.ts";
import {
  blankInfinities,
  shownUnit,
  unitSymbol,
  writeSurface,
  type Surface,
} from "../../io/surface/index.ts";
import type { RasterValues } from "../../io/raster/index.ts";
import { boundsOfSamples } from "./methods/geometry.ts";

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
  const units = { xyUnit: unitSymbol(xyUnit), zUnit: unitSymbol(zUnit) };
  return { columns, rows, cellSize: [dx, dy], ...ranges, ...units, ...heights };
}

/** The name of a surface and where it lies, for a message. */
export function coverageOf(surface: Surface): string {
  const [left, bottom, right, top] = boundsOfSamples(surface).map((side) => formatNumber(side));
  return `${surface.name} (x from ${left} to ${right}, y from ${bottom} to ${top} ${surface.xyUnit})`;
}

/** Surfaces that were aligned still differ by a rim of samples. */
const WHOLE_SHARE = 0.9;

/** Warns where the bounds of a surface leave out much of another, which is in the same unit. */
export function reportOverlap(surface: Surface, onto: Surface, feedback: Feedback): void {
  const [own, area] = [surface, onto].map(boundsOfSamples);
  const along = (axis: number) =>
    (Math.min(own[axis + 2], area[axis + 2]) - Math.max(own[axis], area[axis])) /
    (area[axis + 2] - area[axis]);
  const share = Math.max(0, along(0)) * along(1);
  if (!(share > 0 && share < WHOLE_SHARE)) return;
  reportCover(
    { name: surface.name, area: onto.name, share, rest: "the rest is no-data" },
    feedback,
  );
}

/** For a surface whose x and y are no longer those of its CRS. */
export function withoutCrs(surface: Surface, { name, crs }: Surface, feedback: Feedback): Surface {
  if (crs) {
    feedback.warn(
      `The x and y of ${name} were changed, and no longer fit its CRS (${crsLabel(crs)}), so the result has none. ` +
        "To keep a DEM on the map, use Reproject.",
    );
  }
  return { ...surface, crs: null };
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
export function beside(label: string, { source }: SurfaceInput): ContextLayer {
  return { label, source, style: HEIGHT_STYLE, place: "beside" };
}

/** An output that is drawn over the result, such as a mask. */
export function above({ label, style }: OutputSpec, path: string): ContextLayer {
  return { label, source: { kind: "surface", path }, style, place: "above" };
}
