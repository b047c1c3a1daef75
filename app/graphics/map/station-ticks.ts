// Ticks across lines with their distances, and arrowheads between them.
import { PART, type ViewShapes } from "../../common/view-shapes.ts";
import type { Labeller } from "./labels.ts";
import type { Marker } from "./marker.ts";
import { paintArrowhead, paintMark } from "./marks.ts";
import type { Pen } from "./pen.ts";

/** The least distance between ticks, in pixels. */
export const TICK_GAP = 70;

export function paintStationTicks(
  pen: Pen,
  labeller: Labeller,
  marker: Marker,
  shapes: ViewShapes,
): void {
  for (const { feature, x, y, angle, label } of shapes.ticks ?? []) {
    const { colour, size, arrows } = marker.markOf({ kind: PART.line, feature, paths: [] }, shapes);
    const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
    if (label === undefined) {
      pen.fillStyle = colour;
      if (arrows) paintArrowhead(pen, [x - 30 * dx, y - 30 * dy, x + 3 * dx, y + 3 * dy], size);
      continue;
    }
    const reach = 4 + size / 2;
    const tick = [x + reach * dy, y - reach * dx, x - reach * dy, y + reach * dx];
    paintMark(pen, { kind: PART.line, colour, size: Math.min(size, 2) }, [tick]);
    // The label stands to the left of the line's direction.
    const before = dy > 0.4 ? 0 : dy < -0.4 ? 1 : 0.5;
    const place: [number, number] = [x + (reach + 4) * dy, y - (reach + 9) * dx];
    if (!labeller.isFull) labeller.write(label, place, before);
  }
}
