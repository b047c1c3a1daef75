// The few SVG elements of a figure, with attributes and no CSS. Lengths are in points.
import { escapeMarkup } from "../../common/markup.ts";
import { textWidth } from "../charts/axes.ts";

/** SVG elements that fill a rectangle whose upper left corner is at the origin. */
export interface Drawing {
  svg: string;
  width: number;
  height: number;
}

export type Attributes = Record<string, string | number | undefined>;

export const INK = "#1f272c";
export const OUTLINE = { fill: "none", stroke: INK, "stroke-width": 0.6 };
const PAGE_FONT = "Arial, 'Helvetica Neue', 'Liberation Sans', sans-serif";

export const POINTS_PER_MM = 72 / 25.4;

/** The size, in pixels, of the smaller lettering of charts, for which `textWidth` holds. */
export const CHART_FONT_SIZE = 11;

export const widthOf = (text: string, fontSize: number) =>
  (textWidth(text) * fontSize) / CHART_FONT_SIZE;

export const rounded = (length: number) => Math.round(100 * length) / 100;

export function element(name: string, attributes: Attributes, content = ""): string {
  let written = "";
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    written += ` ${key}="${typeof value === "number" ? rounded(value) : escapeMarkup(value)}"`;
  }
  return `<${name}${written}${content ? `>${content}</${name}>` : "/>"}`;
}

/** SVG 1.1 has no colours with an opacity of their own. */
export function paint(role: "fill" | "stroke", colour: string): Attributes {
  const opacity = colour.length === 9 ? parseInt(colour.slice(7), 16) / 255 : undefined;
  return { [role]: colour.slice(0, 7), [`${role}-opacity`]: opacity };
}

/** `y` is the baseline. */
export function label(text: string, x: number, y: number, size: number, more?: Attributes): string {
  return element("text", { x, y, "font-size": size, fill: INK, ...more }, escapeMarkup(text));
}

/** Through x, y, x, y… */
export function line(points: number[], more?: Attributes): string {
  return element("path", { d: `M${points.map(rounded).join(" ")}`, ...OUTLINE, ...more });
}

export function placed(svg: string, x: number, y: number): string {
  return svg && element("g", { transform: `translate(${rounded(x)} ${rounded(y)})` }, svg);
}

/** Breaks a text into lines of at most `width`: between words, and inside one that is too long. */
export function wrapped(text: string, width: number, fontSize: number): string[] {
  const fits = (part: string) => widthOf(part.trimEnd(), fontSize) <= width + 0.01;
  const lines = [""];
  for (const piece of text.split(/(?<=[ _])/).flatMap((word) => (fits(word) ? word : [...word]))) {
    if (lines.at(-1) === "" || fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((each) => each.trim());
}

/** A whole SVG file on white paper, which prints at the drawing's size. */
export function svgPage({ svg, width, height }: Drawing): string {
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width: `${rounded(width / POINTS_PER_MM)}mm`,
    height: `${rounded(height / POINTS_PER_MM)}mm`,
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    "font-family": PAGE_FONT,
  };
  const paper = element("rect", { width, height, fill: "#ffffff" });
  return `${element("svg", root, `\n${paper}\n${svg}\n`)}\n`;
}
