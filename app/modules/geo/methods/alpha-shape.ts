// The alpha shape of points in the plane (Edelsbrunner, Kirkpatrick and Seidel 1983).
import type { Position, Rings } from "../../../contract/geometry.ts";
import {
  circumradius,
  nextEdge,
  triangleOf,
  type Triangulation,
} from "../../../math/geometry/delaunay.ts";
import { signedArea } from "../../../math/geometry/geometry.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";

/** Radii this close are equal: the triangles of a regular lattice differ only by rounding. */
const SAME_RADIUS = 1 + 1e-7;

export interface AlphaShape {
  alpha: number;
  /** Triangles that share an edge are one part. */
  parts: Rings[];
  /** The points that are a corner of no kept triangle. */
  outside: number[];
}

/** Triangles that are joined into parts (union-find). */
class Parts {
  count = 0;
  private readonly parents: Int32Array;

  constructor(private readonly mesh: Triangulation) {
    this.parents = new Int32Array(mesh.triangles.length / 3).fill(-1);
  }

  has(triangle: number): boolean {
    return this.parents[triangle] >= 0;
  }

  /** Whether the triangle across this edge is in a part. */
  hasAcross(edge: number): boolean {
    const across = this.mesh.halfedges[edge];
    return across >= 0 && this.has(triangleOf(across));
  }

  add(triangle: number): void {
    this.parents[triangle] = triangle;
    this.count++;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (!this.hasAcross(edge)) continue;
      const ours = this.partOf(triangle);
      const theirs = this.partOf(triangleOf(this.mesh.halfedges[edge]));
      if (ours !== theirs) this.count--;
      this.parents[ours] = theirs;
    }
  }

  partOf(triangle: number): number {
    const { parents } = this;
    while (parents[triangle] !== triangle) {
      parents[triangle] = parents[parents[triangle]];
      triangle = parents[triangle];
    }
    return triangle;
  }
}

/** What is worked out once for a set of points, whatever the alpha. */
export class AlphaShapes {
  private readonly radii: Float64Array;
  /** The radius from which each triangle is inside the outline: kept, or in a hole that is filled. */
  private readonly filledRadii: Float64Array;
  /** The triangles in falling order of `filledRadii`. */
  private readonly order: number[] = [];

  constructor(readonly mesh: Triangulation) {
    this.radii = new Float64Array(mesh.triangles.length / 3).map((_, i) => circumradius(mesh, i));
    this.filledRadii = new Float64Array(this.radii.length).fill(-1);
    this.floodFromOutside();
  }

  /** Drops triangles from the largest down, and notes when the outside first reaches each. */
  private floodFromOutside(): void {
    const { radii, filledRadii, order } = this;
    const { halfedges } = this.mesh;
    const dropped = new Uint8Array(radii.length);
    const isOutside = (edge: number) =>
      halfedges[edge] < 0 || filledRadii[triangleOf(halfedges[edge])] >= 0;
    for (const first of Uint32Array.from(radii.keys()).sort((a, b) => radii[b] - radii[a])) {
      dropped[first] = 1;
      if (!isOutside(3 * first) && !isOutside(3 * first + 1) && !isOutside(3 * first + 2)) continue;
      filledRadii[first] = radii[first];
      for (let next = order.push(first) - 1; next < order.length; next++) {
        for (let edge = 3 * order[next]; edge < 3 * order[next] + 3; edge++) {
          const neighbour = triangleOf(halfedges[edge]);
          if (isOutside(edge) || !dropped[neighbour]) continue;
          filledRadii[neighbour] = radii[first];
          order.push(neighbour);
        }
      }
    }
  }

  /** The smallest radius at which the outline, with its holes filled, is one part with every point. */
  automaticRadius(): number {
    const { mesh, filledRadii } = this;
    const parts = new Parts(mesh);
    const waiting = new Uint8Array(mesh.x.length);
    for (const point of mesh.triangles) waiting[point] = 1;
    let missing = sumOf(waiting);
    let radius = 0;
    for (const triangle of this.order.toReversed()) {
      if (filledRadii[triangle] > radius * SAME_RADIUS && missing === 0 && parts.count === 1) break;
      radius = filledRadii[triangle];
      parts.add(triangle);
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        missing -= waiting[mesh.triangles[edge]];
        waiting[mesh.triangles[edge]] = 0;
      }
    }
    return radius;
  }

  /** Any alpha from this one up keeps nothing. */
  get greatestAlpha(): number {
    return 1 / this.radii.reduce((least, radius) => Math.min(least, radius));
  }

  /** Keeps the triangles whose circumradius is below 1 / alpha. Without an alpha it is automatic. */
  shape(alpha: number | undefined, keepHoles: boolean): AlphaShape {
    const { mesh } = this;
    const limit = alpha === undefined ? this.automaticRadius() : 1 / alpha;
    const inclusive = !alpha;
    const parts = new Parts(mesh);
    const covered = new Uint8Array(mesh.x.length);
    (keepHoles ? this.radii : this.filledRadii).forEach((radius, triangle) => {
      if (inclusive ? radius > limit : radius >= limit) return;
      parts.add(triangle);
      for (let corner = 0; corner < 3; corner++) covered[mesh.triangles[3 * triangle + corner]] = 1;
    });
    const outside = [...covered.keys()].filter((point) => !covered[point]);
    return { alpha: alpha ?? 1 / limit, parts: traceParts(mesh, parts), outside };
  }
}

/** Follows the edges that have a kept triangle on one side only. */
function traceParts(mesh: Triangulation, parts: Parts): Rings[] {
  const { triangles, halfedges } = mesh;
  const traced = new Uint8Array(triangles.length);
  const loopsByPart = new Map<number, number[][]>();
  for (let first = 0; first < triangles.length; first++) {
    if (traced[first] || !parts.has(triangleOf(first)) || parts.hasAcross(first)) continue;
    const walk: number[] = [];
    for (let edge = first; !traced[edge];) {
      traced[edge] = 1;
      walk.push(triangles[edge]);
      // Turning through kept triangles stays in the part, where two touch at a point.
      edge = nextEdge(edge);
      while (parts.hasAcross(edge)) edge = nextEdge(halfedges[edge]);
    }
    const part = parts.partOf(triangleOf(first));
    if (!loopsByPart.has(part)) loopsByPart.set(part, []);
    for (const loop of simpleLoops(walk)) loopsByPart.get(part)!.push(loop);
  }
  // The triangles run clockwise. Turned round, the outer ring alone has a positive area.
  const ringOf = (loop: number[]): Position[] => loop.map((i) => [mesh.x[i], mesh.y[i]]).reverse();
  return Array.from(loopsByPart.values(), (loops) =>
    loops
      .map(ringOf)
      .map((ring) => ({ ring, area: signedArea(ring) }))
      .sort((a, b) => b.area - a.area)
      .map(({ ring }) => ring),
  );
}

/** Cuts a walk where it comes back to a point, since a valid ring may not touch itself. */
function simpleLoops(walk: number[]): number[][] {
  const loops: number[][] = [];
  const path: number[] = [];
  const places = new Map<number, number>();
  for (const point of [...walk, walk[0]]) {
    const place = places.get(point);
    if (place !== undefined) {
      const loop = path.splice(place);
      for (const passed of loop) places.delete(passed);
      loops.push([...loop, point]);
    }
    places.set(point, path.push(point) - 1);
  }
  return loops;
}
