// The elements that recur in a QGIS project, in the form that QGIS 3.22 and later read.
import { escapeMarkup } from "../../../common/markup.ts";
import type { Crs } from "../../../contract/data.ts";
import { element } from "../../../graphics/map/svg.ts";
import { toRgba } from "../../../graphics/ramps.ts";
import { wkt2 } from "../../../io/crs/crs.ts";

export type Settings = Record<string, string | number | undefined>;

/** The children are markup. Numbers keep all their digits. */
export function tag(name: string, attributes: Settings = {}, ...children: string[]): string {
  const asText = Object.entries(attributes).map(([key, value]) => [key, value?.toString()]);
  return element(name, Object.fromEntries(asText), children.join(""));
}

export const textTag = (name: string, text: string | number, attributes?: Settings) =>
  tag(name, attributes, escapeMarkup(String(text)));

/** Leaves out the characters that XML cannot hold, and keeps the line breaks in attributes. */
export function xmlDocument(root: string): string {
  const body = root
    .replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "")
    .replace(/[\t\n\r]/g, (space) => `&#${space.charCodeAt(0)};`)
    .replaceAll("><", ">\n<");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${body}\n`;
}

export function crsTag(crs: Crs | null): string {
  return tag("spatialrefsys", {}, crs === null ? "" : textTag("wkt", wkt2(crs)));
}

export function optionMap(name: string | undefined, settings: Settings, ...maps: string[]): string {
  const options = Object.entries(settings).map(([key, value]) =>
    tag("Option", { type: "QString", name: key, value }),
  );
  return tag("Option", { type: "Map", name }, ...options, ...maps);
}

export const channelsOf = (colour: string) => toRgba(colour).join();

export const colourAndAlpha = (colour: string) => ({
  color: colour.slice(0, 7),
  alpha: toRgba(colour)[3],
});

/** Sizes are given in points, since QGIS's pixels shrink on fine screens and in print. */
export const POINTS_PER_PIXEL = 72 / 96;

/** A field's name in an expression. */
export const quotedField = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** A value in an expression. */
export function literal(value: string | number): string {
  if (typeof value === "number") return String(value);
  return `'${value.replaceAll("\\", "\\\\").replaceAll("'", "''")}'`;
}
