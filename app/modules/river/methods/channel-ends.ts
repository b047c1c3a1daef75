// Finds the two ends of a channel from its outline alone, by way of its medial axis (Blum 1967).
import type { Point } from "../../../contract/data.ts";
import { triangleOf, triangulate } from "../../../math/geometry/delaunay.ts";
import { countBelow } from "../../../math/search.ts";
import { circumcircle, distanceBetween, insideTest } from "./channel-outline.ts";
import type { ChannelOutline, Circle } from "./channel-outline.ts";

/** The axis's branch into a corner of 40° or more is shorter than so many half widths. */
const CORNER_REACH = 3;
/** A side arm has less than these shares of the width beside its mouth, and of the whole area. */
const ARM_WIDTH = 0.5;
const ARM_AREA = 0.1;

/** The circles along the path inside the outline that sweeps most water, so not up a long thin ditch. */
function mainPath(outline: ChannelOutline): Circle[] {
  const samples = outline.samples(0, outline.shore.length).slice(1);
  const mesh = triangulate(...outline.coordinatesAt(samples));
  const { x, y, triangles, halfedges } = mesh;
  const isInside = insideTest([outline.ring], outline.sampleSpacing / 1e4);
  const circles = Array.from({ length: triangles.length / 3 }, (_, triangle) => {
    const [a, b, c] = triangles.subarray(3 * triangle, 3 * triangle + 3);
    const isWet = isInside((x[a] + x[b] + x[c]) / 3, (y[a] + y[b] + y[c]) / 3);
    return isWet ? circumcircle(mesh, triangle) : undefined;
  });

  // The inside triangles form a tree, whose longest path starts at the node furthest from any other.
  function pathFromFurthest(root: number): number[] {
    const cameFrom = new Int32Array(circles.length).fill(-1);
    const swept = new Float64Array(circles.length);
    const reached = [root];
    let furthest = (cameFrom[root] = root);
    for (const triangle of reached) {
      if (swept[triangle] > swept[furthest]) furthest = triangle;
      const from = circles[triangle]!;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const next = triangleOf(halfedges[edge]);
        const to = halfedges[edge] >= 0 && cameFrom[next] < 0 && circles[next];
        if (!to) continue;
        cameFrom[next] = triangle;
        swept[next] =
          swept[triangle] + distanceBetween(from.centre, to.centre) * (from.radius + to.radius);
        reached.push(next);
      }
    }
    const path = [furthest];
    while (furthest !== root) path.push((furthest = cameFrom[furthest]));
    return path;
  }

  let widest = -1;
  circles.forEach((circle, i) => {
    if (circle && circle.radius > (circles[widest]?.radius ?? 0)) widest = i;
  });
  return widest < 0 ? [] : pathFromFurthest(pathFromFurthest(widest)[0]).map((i) => circles[i]!);
}

/** The path starts in a corner or a side arm. So it is cut at the full width, and carried straight on. */
function middleOfEnd(outline: ChannelOutline, path: Circle[]): Point {
  const [along, swept, widest] = [[0], [0], [path[0].radius]];
  for (let i = 1; i < path.length; i++) {
    const step = distanceBetween(path[i - 1].centre, path[i].centre);
    along.push(along[i - 1] + step);
    swept.push(swept[i - 1] + step * path[i].radius);
    widest.push(Math.max(widest[i - 1], path[i].radius));
  }
  const pastCorner = path.findLast(({ radius }, i) => {
    if (along[i] > along[path.length - 1] / 2) return false;
    if (along[i] <= CORNER_REACH * radius) return true;
    const before = countBelow(along, along[i] - CORNER_REACH * radius);
    return widest[before] < ARM_WIDTH * radius && swept[before] < ARM_AREA * swept[path.length - 1];
  })!;
  const cut = path.findIndex(({ radius }) => radius >= 0.95 * pastCorner.radius);
  const { centre, radius } = path[cut];
  const behind = path.find((_, i) => along[i] >= along[cut] + radius) ?? path[path.length - 1];
  const chord = distanceBetween(behind.centre, centre);
  const out: Point = [
    (centre[0] - behind.centre[0]) / chord,
    (centre[1] - behind.centre[1]) / chord,
  ];
  const [, toShore] = outline.banksAt({ centre, right: out });
  return Number.isNaN(toShore)
    ? centre
    : [centre[0] + toShore * out[0], centre[1] + toShore * out[1]];
}

/** The middles of the two ends, the western first. An outline does not show which is upstream. */
export function findEnds(outline: ChannelOutline): [Point, Point] | undefined {
  const path = mainPath(outline);
  if (path.length < 2) return undefined;
  const [a, b] = [path, [...path].reverse()].map((each) => middleOfEnd(outline, each));
  return a[0] <= b[0] ? [a, b] : [b, a];
}
