// What a style leaves open, filled in from the layer's data.
import type { SourceInfo } from "../contract/services/map.ts";
import { OWN_COLOUR } from "../contract/services/scene.ts";
import type { Source } from "../contract/source.ts";
import type {
  CloudStyle,
  ColourScale,
  RasterStyle,
  Style,
  VectorStyle,
  ValueStatistics,
} from "../contract/style.ts";
import { BY_CLASS } from "./cloud-classes.ts";
import { defaultRamp, rampEnds, type ResolvedScale } from "./scales.ts";

interface Styled {
  source: Source;
  style?: Style;
}

/** Whole numbers with at most so many different values are taken for categories. */
const MAX_DEFAULT_CATEGORIES = 12;

export function rasterStyleOf({ style: own }: Styled, { raster }: SourceInfo): RasterStyle {
  const style: RasterStyle = own?.kind === "raster" ? own : { kind: "raster" };
  const shown = style.band ?? raster!.band;
  const asPicture = raster!.isColour && !style.scale && shown === undefined;
  const present = (band = 1) => (band - 1 in raster!.bands ? band : 1);
  const [red, green, blue] = (style.rgbBands ?? [1, 2, 3]).map(present);
  return {
    ...style,
    mode: style.mode ?? (asPicture ? "rgb" : "colour"),
    band: present(shown),
    rgbBands: [red, green, blue],
  };
}

export const SURFACE_SCALE: ColourScale = { type: "ramp", ramp: "viridis", stretch: "sigma" };

export function defaultRasterScale(
  { band = 1 }: RasterStyle,
  { raster }: SourceInfo,
  statistics: ValueStatistics,
): ColourScale {
  const { palette, dataType, bands } = raster!;
  const distinct = statistics.distinct as number[] | undefined;
  if (palette && distinct) {
    const entries = distinct.map((value) => ({ value, colour: palette[value] ?? "#00000000" }));
    return { type: "categories", entries };
  }
  if (dataType.includes("int") && distinct && distinct.length <= MAX_DEFAULT_CATEGORIES) {
    return { type: "categories" };
  }
  return /^(aspect|direction)$/i.test(bands[band - 1])
    ? { type: "ramp", ramp: "cyclic", stretch: "full" }
    : defaultRamp(statistics);
}

/** A picture of bytes is shown as it is, and other bands are each stretched over their own values. */
export function channelEnds({ raster }: SourceInfo, statistics: ValueStatistics): [number, number] {
  if (raster!.dataType === "uint8") return [0, 255];
  return rampEnds({ type: "ramp", ramp: "greys" }, statistics);
}

/** A typed 0.1 is not the 0.1 of a single-precision file, so both are listed. */
export function leftOut({ transparent }: RasterStyle): Set<number> | undefined {
  return transparent?.length
    ? new Set([...transparent, ...transparent.map(Math.fround)])
    : undefined;
}

export function cloudStyleOf({ style: own, source }: Styled, info: SourceInfo): CloudStyle {
  const hasField = (wanted?: string) => info.fields?.some(({ name }) => name === wanted);
  const hasColours = ["red", "green", "blue"].every(hasField);
  const style: CloudStyle = own?.kind === "cloud" ? own : { kind: "cloud" };
  if (style.attribute === OWN_COLOUR ? hasColours : hasField(style.attribute)) return style;
  // A LAS format may have room for colours and hold none, which a PLY file would leave out.
  const isPhoto = /\.ply$/i.test(source.path) && hasColours && !style.scale;
  const attribute = isPhoto ? OWN_COLOUR : "z";
  return { ...style, ...(style.attribute && { scale: undefined, unit: undefined }), attribute };
}

export function defaultCloudScale(
  { attribute }: CloudStyle,
  statistics?: ValueStatistics,
): ColourScale {
  if (!statistics || attribute === "z") return { type: "ramp", ramp: "viridis" };
  if (attribute === "classification") return BY_CLASS.scale!;
  if (attribute === "intensity") return { type: "ramp", ramp: "greys" };
  const { distinct } = statistics;
  const areCodes = distinct?.every(Number.isInteger) && distinct.length <= MAX_DEFAULT_CATEGORIES;
  return areCodes ? { type: "categories" } : defaultRamp(statistics);
}

/** A legend's entries: of a fixed list of categories, only those that the data has. */
export function entriesInUse(given: ColourScale, scale: ResolvedScale, of?: ValueStatistics) {
  const listed = given.type === "categories" && given.entries;
  if (!listed || !of?.distinct) return scale.entries;
  const used = new Set(of.distinct.map((value) => Math.min(scale.indexOf(value), listed.length)));
  return scale.entries.filter((_, i) => used.has(i));
}

const FIELD_SETTINGS = [
  "field",
  "sizeField",
  "shapeField",
  "dashField",
  "labelField",
  "heightField",
] as const;

/** A table's third column may hold any kind of value, so only these are taken for heights. */
const holdsHeights = (path: string, field: string) =>
  /\.xyz$/i.test(path) || /^(z|alt|altitude|elevation)(\W|_|$)/i.test(field);

export function vectorStyleOf({ style: own, source }: Styled, info: SourceInfo): VectorStyle {
  const { fields = [], valueField } = info;
  const style: VectorStyle =
    own?.kind === "vector" ? { ...own } : { kind: "vector", field: valueField };
  if (valueField && holdsHeights(source.path, valueField)) style.heightField ??= valueField;
  for (const setting of FIELD_SETTINGS) {
    if (!fields.some(({ name }) => name === style[setting])) delete style[setting];
  }
  if (style.scale?.type === "single") delete style.field;
  else if (!style.field) delete style.scale;
  return style;
}

export function defaultFieldScale(statistics: ValueStatistics): ColourScale {
  return statistics.quantiles.length > 0 ? defaultRamp(statistics) : { type: "categories" };
}
