// A mesh's edges and velocity arrows, for the live map and for print.
import { PART } from "../../common/view-shapes.ts";
import { ARROW_SPEED, type MeshPicture } from "../../contract/services/mesh.ts";
import { percentileOf } from "../scales.ts";
import type { Look } from "./look.ts";
import { paintMark, SWATCH_LINE, type Mark } from "./marks.ts";
import type { Pen } from "./pen.ts";

export const ARROW: Mark = { kind: PART.line, colour: "#1f272c", size: 1, arrows: true };
/** It keeps an arrow in sight on dark colours. */
const HALO: Mark = { ...ARROW, colour: "#ffffffb0", size: 2.4 };
export const EDGE: Mark = { kind: PART.line, colour: "#59636b70", size: 0.6 };

/** In pixels. All but the fastest fiftieth of the flow get arrows of about this length or less. */
const USUAL_LONGEST = 26;
const SHORTEST = 1.5;
/** A thin film of water can have a speed whose arrow would cross the map. */
const LONGEST = 60;

/** The speed of an arrow as long as the legend's. It is 0 where none is drawn. */
export function keySpeedOf({ statistics }: Look): number {
  const speeds = statistics.get(ARROW_SPEED)?.positiveQuantiles ?? [];
  return Number(((percentileOf(speeds, 98) * SWATCH_LINE) / USUAL_LONGEST).toPrecision(1));
}

/** @param pixels how many pixels a column of the picture is wide */
export function paintMeshMarks(pen: Pen, look: Look, picture: MeshPicture, pixels: number): void {
  const { edges, arrows } = picture;
  const lines = Array.from({ length: edges.length / 4 }, (_, i) =>
    edges.slice(4 * i, 4 * i + 4).map((at) => at * pixels),
  );
  if (lines.length > 0) paintMark(pen, EDGE, lines);

  const keySpeed = keySpeedOf(look);
  for (let i = 0; i < arrows.length && keySpeed > 0; i += 4) {
    const [column, row, right, down] = arrows.subarray(i, i + 4);
    const speed = Math.hypot(right, down);
    const length = Math.min(LONGEST, (SWATCH_LINE * speed) / keySpeed);
    if (!(length >= SHORTEST)) continue;
    const [x, y, half] = [column * pixels, row * pixels, length / speed / 2];
    const path = [x - right * half, y - down * half, x + right * half, y + down * half];
    for (const mark of [HALO, ARROW]) paintMark(pen, mark, [path]);
  }
}
