// The legend at the right of a figure.
import { scaleOf, ticksOf } from "../../../../graphics/charts/axes.ts";
import { distinctLabels, type ColourBar } from "../../../../graphics/scales.ts";
import type { FigureScale } from "./colours.ts";
import { element, label, line, OUTLINE, widthOf, type Box } from "../../../../graphics/map/svg.ts";

export interface Legend {
  width: number;
  height: number;
  /** Its upper left corner is at the origin. */
  svg: string;
}

const BAR_STEPS = 85;

const swatch = (box: Box, fill: string) => element("rect", { ...box, fill });

function colourBar({ min, max }: ColourBar, palette: string[], room: number, em: number): Legend {
  const box = { x: 0, y: em / 2, width: 1.2 * em, height: Math.min(room, 20 * em) - em };
  const step = box.height / BAR_STEPS;
  // Each step reaches to the foot of the bar, so that no viewer leaves hairlines between them.
  const steps = Array.from({ length: BAR_STEPS }, (_, i) =>
    swatch(
      { ...box, y: box.y + i * step, height: box.height - i * step },
      palette[Math.round((1 - i / (BAR_STEPS - 1)) * (palette.length - 1))],
    ),
  );
  const ticks = ticksOf(scaleOf({ label: "" }, [min, max], box.height / (2.2 * em), true));
  const labels = distinctLabels(ticks);
  const marks = ticks.map((value, i) => {
    const y = box.y + (box.height * (max - value)) / (max - min);
    return line(box.width, y, 1.5 * em, y) + label(labels[i], 1.8 * em, y + 0.35 * em);
  });
  return {
    width: 1.8 * em + Math.max(0, ...labels.map((text) => widthOf(text, em))),
    height: box.height + em,
    svg: [...steps, element("rect", { ...box, ...OUTLINE }), ...marks].join(""),
  };
}

function entryList(entries: FigureScale["entries"], room: number, em: number): Legend {
  const pitch = 1.45 * em;
  const columns = Math.ceil(entries.length / Math.max(1, Math.floor(room / pitch)));
  const rows = Math.ceil(entries.length / columns);
  const across = 2.4 * em + Math.max(...entries.map((entry) => widthOf(entry.label, em)));
  const drawn = entries.map(({ colour, label: text }, i) => {
    const [x, y] = [Math.floor(i / rows) * across, (i % rows) * pitch];
    const box = { x, y, width: 1.3 * em, height: 1.1 * em };
    const paint = { ...OUTLINE, "stroke-width": 0.3, fill: colour };
    return element("rect", { ...box, ...paint }) + label(text, x + 1.8 * em, y + 0.9 * em);
  });
  return { width: columns * across - 0.6 * em, height: rows * pitch, svg: drawn.join("") };
}

/** It is at most `room` high. `em` is the size of the lettering. */
export function legendOf(scale: FigureScale, title: string, room: number, em: number): Legend {
  const body = scale.bar
    ? colourBar(scale.bar, scale.palette, room, em)
    : entryList(scale.entries, room, em);
  if (!title) return body;
  // The title runs up the left side, where a long one takes no room from the map.
  const height = Math.max(body.height, Math.min(room, widthOf(title, em)));
  const turned = `translate(${0.8 * em} ${height / 2}) rotate(-90)`;
  const shifted = `translate(${1.6 * em} ${(height - body.height) / 2})`;
  return {
    width: body.width + 1.6 * em,
    height,
    svg:
      label(title, 0, 0, { transform: turned, "text-anchor": "middle" }) +
      element("g", { transform: shifted }, body.svg),
  };
}
