// From the values of a cloud's points to their colours, on the map and in 3D.
import { OWN_COLOUR, type Values } from "../contract/services/scene.ts";
import type { CloudStyle } from "../contract/style.ts";
import { toRgba } from "./ramps.ts";
import type { ResolvedScale } from "./scales.ts";

export const NO_VALUE_COLOUR = "#8d979e";

/** Red, green, blue and alpha of each. NaN gets `blank`. */
export function pointColours(
  { style, scale }: { style: CloudStyle; scale: ResolvedScale },
  values: Values,
  blank = NO_VALUE_COLOUR,
): Uint8ClampedArray<ArrayBuffer> {
  const colours = [...scale.palette, blank, NO_VALUE_COLOUR];
  const palette = new Uint32Array(Uint8Array.from(colours.flatMap(toRgba)).buffer);
  const [ofBlank, ofNoValue] = palette.slice(-2);
  const words = new Uint32Array(values.length);
  const bytes = new Uint8ClampedArray(words.buffer);
  const isOwn = style.attribute === OWN_COLOUR;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) words[i] = Number.isNaN(value) ? ofBlank : ofNoValue;
    else if (!isOwn) words[i] = palette[scale.indexOf(value)] ?? ofNoValue;
    else {
      bytes[4 * i] = value >> 16;
      bytes[4 * i + 1] = (value >> 8) & 255;
      bytes[4 * i + 2] = value & 255;
      bytes[4 * i + 3] = 255;
    }
  }
  return bytes;
}
