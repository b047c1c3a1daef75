// Blocks of text on a figure's page. Lengths are in points.
import { INK, label, placed, wrapped, type Drawing } from "../map/svg.ts";

const LEADING = 1.25;

/** A long text wraps, and an empty one takes no room. */
export function textBlock(
  text: string,
  width: number,
  size: number,
  { bold = false, colour = INK } = {},
): Drawing {
  const lines = text.trim() ? wrapped(text, width, size) : [];
  const look = { fill: colour, "font-weight": bold ? "bold" : undefined };
  return {
    svg: lines.map((line, i) => label(line, 0, (i * LEADING + 0.95) * size, size, look)).join(""),
    width,
    height: lines.length * LEADING * size,
  };
}

/** One under another, without those that are empty. */
export function stacked(parts: Drawing[], gap: number): Drawing {
  const whole = { svg: "", width: 0, height: 0 };
  for (const { svg, width, height } of parts.filter((part) => part.height > 0)) {
    const top = whole.height && whole.height + gap;
    whole.svg += placed(svg, 0, top);
    whole.width = Math.max(whole.width, width);
    whole.height = top + height;
  }
  return whole;
}
