// Convex polygons, such as grid squares and discs, are valid at sight and quick to intersect.
import type { Geometry, Position } from "../../contract/geometry.ts";
import { polygonsOf } from "./geometry.ts";

/** Positive if `point` lies left of the line from `a` to `b`. */
const side = (a: Position, b: Position, point: Position) =>
  (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);

/** The closed, anticlockwise ring of a geometry that is one polygon and turns the same way at every vertex. */
export function convexRing(geometry: Geometry): Position[] | undefined {
  const polygons = geometry.type.endsWith("Polygon") ? polygonsOf(geometry) : [];
  if (polygons.length !== 1 || polygons[0].length !== 1) return undefined;
  const [ring] = polygons[0];
  const count = ring.length - 1;
  if (count < 3 || ring[0][0] !== ring[count][0] || ring[0][1] !== ring[count][1]) return undefined;
  const turn = Math.sign(side(ring[0], ring[1], ring[2]));
  let summits = 0;
  for (let i = 0; i < count; i++) {
    const before = ring[i];
    const vertex = ring[i + 1];
    const after = ring[(i + 2) % count];
    if (!(turn * side(before, vertex, after) > 0)) return undefined;
    if (vertex[1] > before[1] && after[1] <= vertex[1]) summits++;
  }
  // A star turns one way too, but goes round more than once.
  if (summits !== 1) return undefined;
  return turn > 0 ? ring : ring.toReversed();
}

/** What two convex rings share (Sutherland & Hodgman 1974). It takes a pass for each side of `window`. */
export function clipConvex(ring: Position[], window: Position[]): Geometry | null {
  let kept = ring;
  for (let edge = 1; edge < window.length; edge++) {
    const next: Position[] = [];
    let before = side(window[edge - 1], window[edge], kept[0]);
    for (let i = 1; i < kept.length; i++) {
      const from = kept[i - 1];
      const to = kept[i];
      const now = side(window[edge - 1], window[edge], to);
      if (before * now < 0) {
        const share = before / (before - now);
        next.push([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
      }
      if (now >= 0) next.push(to);
      before = now;
    }
    if (next.length < 3) return null;
    next.push(next[0]);
    kept = next;
  }
  return { type: "Polygon", coordinates: [kept] };
}
