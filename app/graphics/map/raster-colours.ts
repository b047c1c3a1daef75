// From a tile's values to its pixels.
import { channelEnds, leftOut } from "../default-styles.ts";
import { toRgba } from "../ramps.ts";
import { rampEnds } from "../scales.ts";
import type { RasterStyle } from "../../contract/style.ts";
import type { Look } from "./look.ts";
import { roundBelow } from "../../../renderer/map/painting/axes.ts";
import type { TileValues } from "../../../renderer/map/painting/tile-values.ts";

/** How much of the way to black a slope in full shade is taken. */
const RELIEF_STRENGTH = 0.75;
const CONTOUR_STRENGTH = 0.8;

export function colourValues(
  { style, scale }: Look<RasterStyle>,
  values: TileValues,
  pixels: Uint8ClampedArray,
): void {
  const palette = new Uint32Array(Uint8Array.from(scale.palette.flatMap(toRgba)).buffer);
  const whole = new Uint32Array(pixels.buffer);
  const skipped = leftOut(style);
  for (let i = 0; i < values.length; i++) {
    const index = skipped?.has(values[i]) ? -1 : scale.indexOf(values[i]);
    if (index >= 0) whole[i] = palette[index];
  }
}

/** Level ground keeps the legend's colour, and slopes get darker or lighter. */
export function addRelief(style: RasterStyle, shade: TileValues, pixels: Uint8ClampedArray): void {
  const level = 1 + 254 * Math.sin(((style.relief?.altitude ?? 45) * Math.PI) / 180);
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
export function addContours(ink: TileValues, pixels: Uint8ClampedArray): void {
  for (let i = 0, at = 0; i < ink.length; i++, at += 4) {
    if (!(ink[i] > 0)) continue;
    const isDark = 0.3 * pixels[at] + 0.59 * pixels[at + 1] + 0.11 * pixels[at + 2] < 70;
    for (let channel = at; channel < at + 3; channel++) {
      pixels[channel] += CONTOUR_STRENGTH * ink[i] * ((isDark ? 255 : 0) - pixels[channel]);
    }
  }
}

export function greyShade(shade: TileValues, pixels: Uint8ClampedArray): void {
  for (let i = 0, at = 0; i < shade.length; i++, at += 4) {
    if (Number.isNaN(shade[i])) continue;
    pixels[at] = pixels[at + 1] = pixels[at + 2] = shade[i];
    pixels[at + 3] = 255;
  }
}

/** A colour may well hold the no-data value in one band, so a pixel is empty only if all three are. */
export function mixChannels(
  { style, info, statistics }: Look<RasterStyle>,
  channels: TileValues[],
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
