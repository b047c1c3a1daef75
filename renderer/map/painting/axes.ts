// The x and y axes around a surface, on the screen and in figures.
import type { Extent } from "../../../app/contract/data.ts";
import { roundBelow, withUnit } from "../../../app/common/numbers.ts";
import { distinctLabels } from "../../../app/graphics/scales.ts";
import type { Box } from "../../../app/graphics/map/labels.ts";
import { FONT } from "../../../app/graphics/map/pen.ts";

/** The room that they take, in pixels: top, right, bottom and left. */
export const AXES_MARGINS = [12, 16, 40, 66];

const PIXELS_PER_TICK = 90;

export function ticksOf(low: number, high: number, pixels: number) {
  const step = roundBelow((1.5 * PIXELS_PER_TICK * (high - low)) / pixels);
  const first = Math.ceil(low / step);
  const length = Math.min(100, Math.floor(high / step) - first + 1);
  const values = Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(13)));
  return distinctLabels(values).map((label, i) => ({
    label,
    offset: ((values[i] - low) / (high - low)) * pixels,
  }));
}

/** @param extent what the box shows, in true coordinates */
export function paintAxes(
  context: CanvasRenderingContext2D,
  [left, top, right, bottom]: Box,
  extent: Extent,
  unit: string,
  colour: string,
): void {
  context.save();
  context.fillStyle = context.strokeStyle = colour;
  context.lineWidth = 1;
  context.font = `11px ${FONT}`;
  context.textBaseline = "middle";
  context.strokeRect(left - 0.5, top - 0.5, right - left + 1, bottom - top + 1);
  context.textAlign = "right";
  for (const { label, offset } of ticksOf(extent[1], extent[3], bottom - top)) {
    context.fillRect(left - 5, Math.round(bottom - offset), 4, 1);
    context.fillText(label, left - 8, bottom - offset, 42);
  }
  context.textAlign = "center";
  for (const { label, offset } of ticksOf(extent[0], extent[2], right - left)) {
    context.fillRect(Math.round(left + offset), bottom + 1, 1, 4);
    context.fillText(label, left + offset, bottom + 13);
  }
  context.fillText(withUnit("x", unit), (left + right) / 2, bottom + 29);
  context.translate(left - 57, (top + bottom) / 2);
  context.rotate(-Math.PI / 2);
  context.fillText(withUnit("y", unit), 0, 0);
  context.restore();
}
