// The size of a cloud's points on a map, and the outlines of a collection's files.
import { stem } from "../../common/paths.ts";
import { PART } from "../../common/view-shapes.ts";
import type { Point } from "../../contract/data.ts";
import type { CloudPicture } from "../../contract/services/scene.ts";
import type { Labeller } from "./labels.ts";
import { paintMark, type Mark } from "./marks.ts";
import type { Pen } from "./pen.ts";

/** In pixels: the size at which points stop growing as the map is zoomed in. */
export const LARGEST_POINT = 5;
/** A smaller footprint has no room for its name. */
const MIN_NAMED_PIXELS = 90;

export const FOOTPRINT: Mark = { kind: PART.polygon, colour: "#d55e00", size: 1.25, hollow: true };

export function paintFootprints(
  context: Pen,
  labeller: Labeller,
  { footprints, crowded }: CloudPicture,
  toPixel: (point: Point) => Point,
): void {
  const outlines = footprints.map(({ name, ring }) => {
    const pixels = [...ring, ring[0]].flatMap(toPixel);
    return { name, paths: [Float32Array.from(pixels)] };
  });
  for (const { paths } of outlines) {
    if (crowded) paintMark(context, { ...FOOTPRINT, colour: "#d55e0026", hollow: false }, paths);
    paintMark(context, FOOTPRINT, paths);
  }
  for (const { name, paths } of outlines) {
    if (Math.abs(paths[0][2] - paths[0][0]) < MIN_NAMED_PIXELS) continue;
    labeller.add({ kind: PART.polygon, feature: 0, paths }, stem(name), FOOTPRINT.size);
  }
}
