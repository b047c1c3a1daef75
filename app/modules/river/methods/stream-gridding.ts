// Interpolation in stream-wise coordinates (Merwade et al. 2006; Legleiter and Kyriakidis 2008).
// Here a point's x is its station over the anisotropy, and its y is its offset.
import type { Feedback } from "../../../common/feedback.ts";
import { distinctPoints, triangulatedAt } from "../../../math/geometry/delaunay.ts";
import type { Places, Points } from "../../../math/geometry/delaunay.ts";
import { boundsOf, EPSILON } from "../../../math/grid/grid.ts";
import { inverseDistance } from "../../geo/index.ts";

export interface StreamGridding {
  method: "linear" | "idw";
  neighbours: number;
  power: number;
}

/** NaN beyond the least and the greatest station of the points, and outside their triangles. */
export function interpolateAt(
  points: Points,
  places: Places,
  options: StreamGridding,
): Float64Array {
  if (options.method === "linear") return triangulatedAt(distinctPoints(points), places);
  const [first, , last] = boundsOf(points.x, points.y);
  const valueAt = inverseDistance(points, { ...options, maxPoints: options.neighbours });
  return places.x.map((x, i) =>
    x >= first - EPSILON && x <= last + EPSILON ? valueAt(x, places.y[i]) : NaN,
  );
}

/**
 * Predicts each group from the other points alone, and gives predicted minus measured.
 * @param groups for each point, from 0 to `count` - 1; one with -1 is used, and not predicted
 */
export function crossErrors(
  points: Points,
  { groups, count }: { groups: Int32Array; count: number },
  options: StreamGridding,
  feedback: Feedback,
): Float64Array {
  const errors = new Float64Array(groups.length).fill(NaN);
  const all = Uint32Array.from(groups.keys());
  for (let group = 0; group < count; group++) {
    const held = all.filter((i) => groups[i] === group);
    const others = all.filter((i) => groups[i] !== group);
    if (others.length === 0) continue;
    const predicted = interpolateAt(pick(points, others), pick(points, held), options);
    held.forEach((point, i) => (errors[point] = predicted[i] - points.z[point]));
    feedback.progress((group + 1) / count);
  }
  return errors;
}

export function pick(points: Points, indices: ArrayLike<number>): Points {
  const [x, y, z] = [points.x, points.y, points.z].map((column) => {
    const picked = new Float64Array(indices.length);
    for (let i = 0; i < picked.length; i++) picked[i] = column[indices[i]];
    return picked;
  });
  return { x, y, z };
}
