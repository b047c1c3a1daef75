// From a raster's values to its pixels.
import { channelEnds, leftOut } from "../default-styles.ts";
import { toRgba } from "../ramps.ts";
import { rampEnds, type ResolvedScale } from "../scales.ts";
import type { RasterStyle } from "../../contract/style.ts";
import type { Look } from "./look.ts";
import { roundBelow } from "../../common/numbers.ts";
import type { TileRequest } from "../../contract/services/map.ts";

type Values = Float32Array | Float64Array;

/** What a style needs of a raster, each with a number for every pixel of one picture. */
export interface CellValues {
  values?: Values;
  channels?: Values[];
  shade?: Values;
  /** How much of each pixel the contours cover. */
  ink?: Values;
}

export interface PictureSize {
  columns: number;
  /** How many of the picture's pixels go to one of the screen. */
  dots: number;
}

/** Along a row, in pixels of the screen. The spacing divides a tile, so lines join across tiles. */
const HATCH_SPACING = 8;
const HATCH_WIDTH = 2.5;

/** How much of the way to black a slope in full shade is taken. */
export const RELIEF_STRENGTH = 0.75;
const CONTOUR_STRENGTH = 0.8;

export function colourValues(
  scale: ResolvedScale,
  values: Values,
  pixels: Uint8ClampedArray,
  skipped?: Set<number>,
): void {
  const palette = new Uint32Array(Uint8Array.from(scale.palette.flatMap(toRgba)).buffer);
  const whole = new Uint32Array(pixels.buffer);
  for (let i = 0; i < values.length; i++) {
    const index = skipped?.has(values[i]) ? -1 : scale.indexOf(values[i]);
    if (index >= 0) whole[i] = palette[index];
  }
}

/** The hillshade of level ground, from 1 to 255. */
export const levelShade = ({ relief }: RasterStyle) =>
  1 + 254 * Math.sin(((relief?.altitude ?? 45) * Math.PI) / 180);

/** Level ground keeps the legend's colour, and slopes get darker or lighter. */
function addRelief(style: RasterStyle, shade: Values, pixels: Uint8ClampedArray): void {
  const level = levelShade(style);
  for (let i = 0; i < shade.length; i++) {
    if (Number.isNaN(shade[i])) continue;
    const light = 1 + (RELIEF_STRENGTH * (shade[i] - level)) / (shade[i] < level ? level : 255);
    for (let channel = 4 * i; channel < 4 * i + 3; channel++) pixels[channel] *= light;
  }
}

/** Undefined if the style has no contours. */
export function contourIntervalOf({ style, statistics }: Look<RasterStyle>): number | undefined {
  if (!style.contours || style.mode === "rgb") return undefined;
  const [low, high] = rampEnds({ type: "ramp", ramp: "greys" }, statistics.get(style.band!)!);
  const interval = style.contours.interval ?? roundBelow((high - low) / 7);
  return interval > 0 ? interval : undefined;
}

/** Dark on a light colour, and light on a dark one. */
function addContours(ink: Values, pixels: Uint8ClampedArray): void {
  for (let i = 0, at = 0; i < ink.length; i++, at += 4) {
    if (!(ink[i] > 0)) continue;
    const isDark = 0.3 * pixels[at] + 0.59 * pixels[at + 1] + 0.11 * pixels[at + 2] < 70;
    for (let channel = at; channel < at + 3; channel++) {
      pixels[channel] += CONTOUR_STRENGTH * ink[i] * ((isDark ? 255 : 0) - pixels[channel]);
    }
  }
}

export const isHatched = ({ hatch, mode }: RasterStyle) => Boolean(hatch) && mode === "colour";

/** Clears all but lines that rise to the right. */
function keepHatching({ columns, dots }: PictureSize, pixels: Uint8ClampedArray): void {
  const [spacing, width] = [HATCH_SPACING * dots, HATCH_WIDTH * dots];
  for (let i = 0; 4 * i < pixels.length; i++) {
    const diagonal = (i % columns) + Math.floor(i / columns);
    const fromLine = Math.abs((diagonal % spacing) - spacing / 2);
    pixels[4 * i + 3] *= Math.max(0, Math.min(1, width / 2 + 0.5 - fromLine));
  }
}

function greyShade(shade: Values, pixels: Uint8ClampedArray): void {
  for (let i = 0, at = 0; i < shade.length; i++, at += 4) {
    if (Number.isNaN(shade[i])) continue;
    pixels[at] = pixels[at + 1] = pixels[at + 2] = shade[i];
    pixels[at + 3] = 255;
  }
}

/** A colour may well hold the no-data value in one band, so a pixel is empty only if all three are. */
function mixChannels(
  { style, info, statistics }: Look<RasterStyle>,
  channels: Values[],
  pixels: Uint8ClampedArray,
): void {
  const { noData = 0 } = info.raster!;
  const skipped = leftOut(style);
  channels.forEach((values, channel) => {
    const [low, high] = channelEnds(info, statistics.get(style.rgbBands![channel])!);
    for (let i = 0; i < values.length; i++) {
      const isEmpty = Number.isNaN(values[i]);
      pixels[4 * i + channel] = (255 * ((isEmpty ? noData : values[i]) - low)) / (high - low);
      if (!isEmpty && !skipped?.has(values[i])) pixels[4 * i + 3] = 255;
    }
  });
}

export async function readCellValues(
  look: Look<RasterStyle>,
  read: (
    what: Pick<TileRequest, "band" | "median" | "relief" | "contourInterval">,
  ) => Promise<Values>,
): Promise<CellValues> {
  const { mode, rgbBands, median, relief } = look.style;
  if (mode === "rgb") {
    return { channels: await Promise.all(rgbBands!.map((band) => read({ band, median }))) };
  }
  const own = { band: look.style.band!, median };
  const contourInterval = contourIntervalOf(look);
  const [values, shade, ink] = await Promise.all([
    mode === "hillshade" ? undefined : read(own),
    mode === "hillshade" || relief ? read({ ...own, relief: relief ?? {} }) : undefined,
    contourInterval ? read({ ...own, contourInterval }) : undefined,
  ]);
  return { values, shade, ink };
}

/** Fills `pixels`, which start out clear, with red, green, blue and alpha. */
export function colourCells(
  look: Look<RasterStyle>,
  { values, channels, shade, ink }: CellValues,
  pixels: Uint8ClampedArray,
  size: PictureSize,
): void {
  if (channels) mixChannels(look, channels, pixels);
  if (values) colourValues(look.scale, values, pixels, leftOut(look.style));
  if (shade && values) addRelief(look.style, shade, pixels);
  else if (shade) greyShade(shade, pixels);
  if (ink) addContours(ink, pixels);
  if (isHatched(look.style)) keepHatching(size, pixels);
}
