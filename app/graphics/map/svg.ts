// The few SVG elements of a figure. Lengths are in points.
import { textWidth } from "../charts/axes.ts";
import { escapeMarkup } from "../../common/markup.ts";

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

type Attributes = Record<string, string | number>;

export const INK = "#1f272c";
export const OUTLINE = { fill: "none", stroke: INK, "stroke-width": 0.6 };

export const POINTS_PER_MM = 72 / 25.4;

/** The size, in pixels, of the smaller lettering of charts, for which `textWidth` holds. */
export const CHART_FONT_SIZE = 11;

export const widthOf = (text: string, fontSize: number) =>
  (textWidth(text) * fontSize) / CHART_FONT_SIZE;

export function element(name: string, attributes: Attributes, content = ""): string {
  const written = Object.entries(attributes).map(
    ([key, value]) =>
      ` ${key}="${typeof value === "number" ? Number(value.toFixed(3)) : escapeMarkup(value)}"`,
  );
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

/** `y` is the baseline. */
export function label(text: string, x: number, y: number, more: Attributes = {}): string {
  return element("text", { x, y, ...more }, escapeMarkup(text));
}

export function line(x1: number, y1: number, x2: number, y2: number): string {
  return element("line", { x1, y1, x2, y2, ...OUTLINE });
}

export function page([widthMm, heightMm]: number[], fontSize: number, parts: string[]): string {
  const [width, height] = [widthMm * POINTS_PER_MM, heightMm * POINTS_PER_MM];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width: `${widthMm}mm`,
    height: `${heightMm}mm`,
    viewBox: `0 0 ${width.toFixed(3)} ${height.toFixed(3)}`,
    "font-family": "Arial, 'Helvetica Neue', 'Liberation Sans', sans-serif",
    "font-size": fontSize,
    fill: INK,
  };
  const paper = element("rect", { width, height, fill: "#ffffff" });
  return `${element("svg", root, ["", paper, ...parts, ""].join("\n"))}\n`;
}
