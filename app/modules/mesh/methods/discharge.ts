// The flow through a line: discharge = ∫ depth (u·n) ds, and area = ∫ depth ds, with n to the line's left.
import type { Point } from "../../../contract/data.ts";
import { boundsOf } from "../../../math/grid/grid.ts";
import type { MeshLocator, Places } from "../../../math/mesh/locator.ts";

/** Positive if (x, y) lies to the left of the way from (ax, ay) to (bx, by). */
const side = (ax: number, ay: number, bx: number, by: number, x: number, y: number) =>
  (bx - ax) * (y - ay) - (by - ay) * (x - ax);

/** The shares of the way at which a segment meets the edge of a triangle, with 0 and 1, in order. */
function cutsAlong(mesh: MeshLocator, [ax, ay]: Point, [bx, by]: Point): number[] {
  const { x, y, triangles } = mesh;
  const [dx, dy] = [bx - ax, by - ay];
  const slack = mesh.tolerance * Math.hypot(dx, dy);
  const cuts = new Set([0, 1]);
  function cutAt(px: number, py: number): void {
    const share = ((px - ax) * dx + (py - ay) * dy) / (dx * dx + dy * dy);
    if (share > 0 && share < 1) cuts.add(share);
  }
  mesh.bins.near(boundsOf([ax, bx], [ay, by]), (triangle) => {
    for (let corner = 0; corner < 3; corner++) {
      const from = triangles[3 * triangle + corner];
      const to = triangles[3 * triangle + ((corner + 1) % 3)];
      // In one order, so that the two triangles of an edge give the same cut.
      const p = Math.min(from, to);
      const q = Math.max(from, to);
      const first = side(ax, ay, bx, by, x[p], y[p]);
      const second = side(ax, ay, bx, by, x[q], y[q]);
      if (Math.abs(from === p ? first : second) <= slack) cutAt(x[from], y[from]);
      if (first * second >= 0) continue;
      const along = first / (first - second);
      cutAt(x[p] + along * (x[q] - x[p]), y[p] + along * (y[q] - y[p]));
    }
  });
  return [...cuts].sort((a, b) => a - b);
}

/** The parts of a line that each lie in one triangle. */
export interface Pieces {
  /** The start, middle and end of each piece, all weighted in the triangle of its middle. */
  places: Places;
  dx: number[];
  dy: number[];
}

export function cutLine(mesh: MeshLocator, line: readonly Point[]): Pieces {
  const [x, y, triangles, dx, dy]: number[][] = [[], [], [], [], []];
  for (let i = 1; i < line.length; i++) {
    const [from, to] = [line[i - 1], line[i]];
    const [east, north] = [to[0] - from[0], to[1] - from[1]];
    if (east === 0 && north === 0) continue;
    const cuts = cutsAlong(mesh, from, to);
    for (let k = 1; k < cuts.length; k++) {
      const shares = [cuts[k - 1], (cuts[k - 1] + cuts[k]) / 2, cuts[k]];
      const triangle = mesh.locate(from[0] + shares[1] * east, from[1] + shares[1] * north);
      if (triangle < 0) continue;
      for (const share of shares) {
        x.push(from[0] + share * east);
        y.push(from[1] + share * north);
        triangles.push(triangle);
      }
      dx.push((cuts[k] - cuts[k - 1]) * east);
      dy.push((cuts[k] - cuts[k - 1]) * north);
    }
  }
  return { places: mesh.places(x, y, Int32Array.from(triangles)), dx, dy };
}

export interface Flow {
  discharge: number;
  area: number;
}

/** Simpson's rule, which is exact for a product of two linear functions. A piece with a gap adds 0. */
export function flowThrough(
  { dx, dy }: Pieces,
  depth: Float64Array,
  u: Float64Array,
  v: Float64Array,
): Flow {
  const flow = { discharge: 0, area: 0 };
  for (let piece = 0; piece < dx.length; piece++) {
    const simpson = (at: (i: number) => number) =>
      (at(3 * piece) + 4 * at(3 * piece + 1) + at(3 * piece + 2)) / 6;
    const discharge = simpson((i) => depth[i] * (v[i] * dx[piece] - u[i] * dy[piece]));
    if (Number.isNaN(discharge)) continue;
    flow.discharge += discharge;
    flow.area += simpson((i) => depth[i]) * Math.hypot(dx[piece], dy[piece]);
  }
  return flow;
}

/**
 * The links between cell centres that cross a line, each with +1 if it runs from the line's right
 * to its left. A point on a line counts as right of it, so that no crossing is counted twice.
 * @param links x and y of each one's start, then of its end
 */
export function crossedLinks(links: Float64Array, line: readonly Point[]) {
  const edges: number[] = [];
  const signs: number[] = [];
  for (let edge = 0; edge < links.length / 4; edge++) {
    const px = links[4 * edge];
    const py = links[4 * edge + 1];
    const qx = links[4 * edge + 2];
    const qy = links[4 * edge + 3];
    let sign = 0;
    for (let i = 1; i < line.length; i++) {
      const [a, b] = [line[i - 1], line[i]];
      const startsLeft = side(px, py, qx, qy, a[0], a[1]) > 0;
      if (startsLeft === side(px, py, qx, qy, b[0], b[1]) > 0) continue;
      const isLeft = (x: number, y: number) => Number(side(a[0], a[1], b[0], b[1], x, y) > 0);
      sign += isLeft(qx, qy) - isLeft(px, py);
    }
    if (sign === 0) continue;
    edges.push(edge);
    signs.push(sign);
  }
  return { edges, signs };
}
