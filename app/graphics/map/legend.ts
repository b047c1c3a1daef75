// The legend of one or several maps, in columns. Lengths are in points.
import { through } from "../ramps.ts";
import type { ColourBar } from "../scales.ts";
import { legendItems } from "./legend-items.ts";
import type { LegendRow } from "./look.ts";
import { DEFAULT_FONT_SIZE, pixelSize, type MapData } from "./map-data.ts";
import { paintSwatch, SWATCH_WIDTH, swatchHeight } from "./marks.ts";
import { SvgPen } from "./svg-pen.ts";
import { element, label, line, OUTLINE, placed, widthOf, wrapped } from "./svg.ts";
import type { Attributes, Drawing } from "./svg.ts";

/** With `width` it is as low as can be, to go under maps. With `height` as narrow, to go beside. */
export type LegendOptions = ({ width: number } | { height: number }) & {
  /** By default 8. */
  fontSize?: number;
  /** Of one list. The rest are counted. By default 30. */
  mostRows?: number;
};

/** These are in ems. */
const LEADING = 1.25;
const WIDEST_TEXT = 16;
const BAR_WIDTH = 11;
const COLUMN_GAP = 1.3;
const LAYER_GAP = 0.55;

const BOLD_WIDTH = 1.1;
const BAR_STEPS = 64;

interface Line extends Drawing {
  /** A heading, which stays with what follows. */
  leads?: boolean;
}

function textLines(text: string, room: number, em: number, more?: Attributes): Drawing {
  const size = more?.["font-weight"] ? BOLD_WIDTH * em : em;
  const lines = wrapped(text, room, size);
  return {
    svg: lines.map((each, i) => label(each, 0, (i * LEADING + 0.95) * em, em, more)).join(""),
    width: Math.max(...lines.map((each) => widthOf(each, size))),
    height: lines.length * LEADING * em,
  };
}

function barLine({ colours, ticks }: ColourBar, room: number, em: number): Line {
  const size = 0.9 * em;
  const widths = ticks.map((tick) => widthOf(tick.label, size));
  const needed = 2 * Math.max(widths[0], widths.at(-1)!) + widths[1] + 1.8 * em;
  const width = Math.min(room, Math.max(BAR_WIDTH * em, needed));
  const box = { y: 0.2 * em, height: 0.9 * em };
  const [colourAt, foot] = [through(...colours), box.y + box.height];
  // Each step reaches to the end of the bar, so that no viewer leaves hairlines between them.
  const steps = Array.from({ length: BAR_STEPS }, (_, i) => {
    const x = (i * width) / BAR_STEPS;
    return element("rect", { ...box, x, width: width - x, fill: colourAt(i / (BAR_STEPS - 1)) });
  });
  const marks = ticks
    .filter(({ position }) => needed <= width || position % 1 === 0)
    .map(({ position, label: text }) => {
      const [x, anchor] = [position * width, ["start", "middle", "end"][2 * position]];
      return (
        line([x, foot, x, foot + 0.25 * em]) +
        label(text, x, foot + 1.15 * em, size, { "text-anchor": anchor })
      );
    });
  const svg = [...steps, element("rect", { ...box, width, ...OUTLINE }), ...marks].join("");
  return { svg, width, height: foot + 1.5 * em };
}

function rowLine({ label: words, mark }: LegendRow, room: number, em: number): Line {
  const pixel = pixelSize(em);
  const indent = (SWATCH_WIDTH + 3) * pixel;
  const text = textLines(words, room - indent, em);
  const swatch = swatchHeight(mark) * pixel;
  const drop = (swatch - LEADING * em) / 2;
  const pen = new SvgPen(pixel);
  paintSwatch(pen, mark, 0, 0);
  return {
    svg: pen.take() + placed(text.svg, indent, drop),
    width: indent + text.width,
    height: Math.max(swatch, drop + text.height),
  };
}

/** The lines of each layer. */
function blocksOf(maps: MapData[], room: number, em: number, mostRows: number): Line[][] {
  const heading = (text: string, more?: Attributes) =>
    text ? [{ ...textLines(text, room, em, more), leads: true }] : [];
  return legendItems(maps).map(({ title, sections }) => [
    ...heading(title, { "font-weight": "bold" }),
    ...sections.flatMap(({ caption, bar, rows }) => [
      ...heading(caption === title ? "" : caption),
      ...(bar ? [barLine(bar, room, em)] : []),
      ...rows.slice(0, mostRows).map((row) => rowLine(row, room, em)),
      ...(rows.length > mostRows
        ? [textLines(`and ${rows.length - mostRows} more`, room, em)]
        : []),
    ]),
  ]);
}

const heightOf = (lines: Line[]) => lines.reduce((sum, { height }) => sum + height, 0);

/** Flows the blocks into columns, and breaks only one that is higher than a column. */
function flow(blocks: Line[][], most: number, em: number): Drawing {
  const drawn: string[] = [];
  let [left, top, width, height] = [0, 0, 0, 0];
  for (const lines of blocks) {
    const isBroken = heightOf(lines) > most;
    // What goes on in a new column would seem to belong to any other layer above its start.
    if (top > 0 && top + heightOf(lines) > most) [left, top] = [width + COLUMN_GAP * em, 0];
    const start = top + (lines[0].leads ? lines[0].height : 0);
    lines.forEach((each, i) => {
      const needed = heightOf(lines.slice(i, each.leads ? i + 2 : i + 1));
      if (isBroken && i > 0 && !lines[i - 1].leads && top + needed > most) {
        [left, top] = [width + COLUMN_GAP * em, start];
      }
      drawn.push(placed(each.svg, left, top));
      width = Math.max(width, left + each.width);
      height = Math.max(height, (top += each.height));
    });
    top += isBroken ? most : LAYER_GAP * em;
  }
  return { svg: drawn.join(""), width, height };
}

/** Its size is 0 where there is nothing to list. It is quick, so call it to measure too. */
export function paintLegend(maps: MapData[], options: LegendOptions): Drawing {
  const { fontSize: em = DEFAULT_FONT_SIZE, mostRows = 30 } = options;
  const room = Math.min(WIDEST_TEXT * em, "width" in options ? options.width : Infinity);
  const blocks = blocksOf(maps, room, em, mostRows);
  if (!("width" in options)) return flow(blocks, options.height, em);
  const oneColumn = heightOf(blocks.flat()) + blocks.length * LAYER_GAP * em;
  // A short list stays in one piece.
  const short = blocks.map(heightOf).filter((height) => height < 6 * em);
  for (let most = Math.max(3 * em, ...short); ; most += 0.5 * em) {
    const legend = flow(blocks, most, em);
    if (legend.width <= options.width || most > oneColumn) return legend;
  }
}
