// The text and legend on a picture of the 3D view. Lengths are in pixels of 1/96 inch.
import type { Box } from "../../app/graphics/map/labels.ts";
import { shortened, titledLegend, type LegendSection } from "../../app/graphics/map/look.ts";
import { paintSwatch, SWATCH_WIDTH, swatchHeight } from "../../app/graphics/map/marks.ts";
import { FONT } from "../../app/graphics/map/pen.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";

type Context = CanvasRenderingContext2D;

export const INK = "#1f272c";
const LEGEND_WIDTH = 165;
const LINE = 15;

interface TextOptions {
  font?: string;
  align?: CanvasTextAlign;
  /** A longer text is cut, and ends in an ellipsis. */
  width?: number;
}

/** `y` is the middle of the line. */
export function write(
  context: Context,
  text: string,
  x: number,
  y: number,
  options: TextOptions = {},
) {
  const { font = "11px", align = "left", width = Infinity } = options;
  Object.assign(context, {
    font: `${font} ${FONT}`,
    textAlign: align,
    textBaseline: "middle",
    fillStyle: INK,
  });
  let letters = [...text];
  while (letters.length > 2 && context.measureText(letters.join("")).width > width) {
    letters = [...letters.slice(0, -2), "…"];
  }
  context.fillText(letters.join(""), x, y);
}

function outline(context: Context, [left, top, right, bottom]: Box, width = 1): void {
  Object.assign(context, { strokeStyle: INK, lineWidth: width });
  context.strokeRect(left, top, right - left, bottom - top);
}

/** A line of a legend. */
interface Line {
  height: number;
  paint(context: Context, left: number, top: number): void;
}

const textLine = (text: string, font?: string): Line => ({
  height: LINE,
  paint: (context, left, top) =>
    write(context, text, left, top + LINE / 2, { font, width: LEGEND_WIDTH }),
});

function barLine({ colours, ticks }: NonNullable<LegendSection["bar"]>): Line {
  return {
    height: 14 + LINE,
    paint(context, left, top) {
      const gradient = context.createLinearGradient(left, 0, left + LEGEND_WIDTH, 0);
      colours.forEach((colour, i) => gradient.addColorStop(i / (colours.length - 1), colour));
      context.fillStyle = gradient;
      context.fillRect(left, top + 2, LEGEND_WIDTH, 11);
      outline(context, [left, top + 2, left + LEGEND_WIDTH, top + 13], 0.5);
      for (const { position, label } of ticks) {
        const align = position === 0 ? "left" : position === 1 ? "right" : "center";
        write(context, label, left + position * LEGEND_WIDTH, top + 22, { align });
      }
    },
  };
}

function linesOf(section: LegendSection): Line[] {
  const { caption, bar, rows, more } = shortened(section);
  const entries = rows.map(({ label, mark }): Line => {
    const height = swatchHeight(mark);
    return {
      height,
      paint(context, left, top) {
        paintSwatch(context, mark, left - 3, top);
        write(context, label, left + SWATCH_WIDTH + 2, top + height / 2, {
          width: LEGEND_WIDTH - SWATCH_WIDTH,
        });
      },
    };
  });
  const all = [
    caption && textLine(caption),
    bar && barLine(bar),
    ...entries,
    more && textLine(`and ${more} more`),
  ];
  return all.filter((line) => typeof line === "object");
}

const GAP = 16;

/** Flows the legends of layers into columns no higher than `maxHeight`, breaking only a long one. */
export function layOutLegend(layers: ShownLayer[], maxHeight: number) {
  const placed: { line: Line; left: number; top: number }[] = [];
  let [left, top, height] = [0, 0, 0];
  for (const { layer, legend } of layers.filter((each) => each.legend.length > 0)) {
    const { title, sections } = titledLegend(layer.name, legend);
    const lines = [...(title ? [textLine(title, "600 11px")] : []), ...sections.flatMap(linesOf)];
    const whole = lines.reduce((sum, line) => sum + line.height, 0);
    lines.forEach((line, i) => {
      const needed = i === 0 && whole <= maxHeight ? whole : line.height;
      if (top > 0 && top + needed > maxHeight) [left, top] = [left + LEGEND_WIDTH + GAP, 0];
      placed.push({ line, left, top });
      height = Math.max(height, (top += line.height));
    });
    top += 8;
  }
  return {
    width: placed.length > 0 ? left + LEGEND_WIDTH : 0,
    height,
    paint(context: Context, x: number, y: number) {
      for (const each of placed) each.line.paint(context, x + each.left, y + each.top);
    },
  };
}
