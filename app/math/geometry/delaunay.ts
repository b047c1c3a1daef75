// The Delaunay triangulation of points in the plane, and the surface that is flat in each triangle.
import { listTriangles, readSurface, type SurfaceLimits } from "../../../native/tin.ts";
import { boundsOf, EPSILON } from "../grid/grid.ts";

export interface Points {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
}

export interface Triangulation {
  x: Float64Array;
  y: Float64Array;
  /** Three points for each triangle, clockwise. Edge e runs from its point to that of `nextEdge(e)`. */
  triangles: Uint32Array;
  /** For each edge, the same edge in the triangle across it, or -1 on the hull. */
  halfedges: Int32Array;
  /** The distance that is lost in the rounding of coordinates of this size. */
  tolerance: number;
}

export const nextEdge = (edge: number) => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const triangleOf = (edge: number) => (edge / 3) | 0;

/** One point for each position, in order of first appearance, with the mean or the least value. */
export function distinctPoints({ x, y, z }: Points, keep: "mean" | "min" = "mean"): Points {
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * x.length + 1))).fill(-1);
  const mask = slots.length - 1;
  const position = new Float64Array(2);
  const bits = new Int32Array(position.buffer);
  const [xs, ys, zs] = [x, y, z].map(() => new Float64Array(x.length));
  const repeats = new Uint32Array(x.length);
  let count = 0;
  for (let i = 0; i < x.length; i++) {
    // Adding 0 turns -0 into 0.
    position[0] = x[i] + 0;
    position[1] = y[i] + 0;
    let slot = 0;
    for (let word = 0; word < 4; word++) {
      slot = Math.imul(slot ^ bits[word], 0x9e3779b1);
      slot ^= slot >>> 15;
    }
    slot &= mask;
    while (slots[slot] >= 0 && (xs[slots[slot]] !== x[i] || ys[slots[slot]] !== y[i])) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] < 0) slots[slot] = count++;
    const point = slots[slot];
    xs[point] = x[i];
    ys[point] = y[i];
    if (++repeats[point] === 1) zs[point] = z[i];
    else if (keep === "min") zs[point] = Math.min(zs[point], z[i]);
    else zs[point] += (z[i] - zs[point]) / repeats[point];
  }
  return { x: xs.subarray(0, count), y: ys.subarray(0, count), z: zs.subarray(0, count) };
}

function isCollinear(x: Float64Array, y: Float64Array, tolerance: number): boolean {
  const furthestFrom = (from: number) => {
    let [furthest, most] = [from, 0];
    for (let i = 0; i < x.length; i++) {
      const squared = (x[i] - x[from]) ** 2 + (y[i] - y[from]) ** 2;
      if (squared > most) [furthest, most] = [i, squared];
    }
    return furthest;
  };
  const a = furthestFrom(0);
  const b = furthestFrom(a);
  const [dx, dy] = [x[b] - x[a], y[b] - y[a]];
  const limit = tolerance * Math.hypot(dx, dy);
  return x.every((_, i) => Math.abs((x[i] - x[a]) * dy - (y[i] - y[a]) * dx) <= limit);
}

const roundingOf = (size: number) => 16 * Number.EPSILON * size;

/** The finest decimal step above the rounding, on which surveyed coordinates are whole numbers. */
const stepsPerUnitAt = (size: number) => 10 ** Math.floor(-Math.log10(roundingOf(size || 1)));

/**
 * The triangles depend on the positions alone, also where four points lie on one circle.
 * There are no triangles if there are fewer than three points, or all lie on one line. Of points
 * at one position only one is used: see `distinctPoints`.
 */
export function triangulate(x: Float64Array, y: Float64Array): Triangulation {
  const size = Math.max(...boundsOf(x, y).map(Math.abs));
  const tolerance = roundingOf(size);
  if (x.length < 3 || isCollinear(x, y, tolerance)) {
    return { x, y, triangles: new Uint32Array(), halfedges: new Int32Array(), tolerance };
  }
  const [triangles, halfedges] = [new Uint32Array(6 * x.length), new Int32Array(6 * x.length)];
  const count = listTriangles({ x, y, stepsPerUnit: stepsPerUnitAt(size), triangles, halfedges });
  const used = { triangles: triangles.subarray(0, count), halfedges: halfedges.subarray(0, count) };
  return { x, y, tolerance, ...used };
}

/**
 * The same surface, with its points numbered as the triangles come to them. Neighbours then lie
 * together in memory, so a pass over a large mesh keeps finding them in the cache.
 */
export function inLocalOrder(mesh: Triangulation, heights: Float64Array) {
  const numbers = new Int32Array(mesh.x.length).fill(-1);
  const triangles = new Uint32Array(mesh.triangles.length);
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(numbers.length));
  let count = 0;
  for (let edge = 0; edge < triangles.length; edge++) {
    const point = mesh.triangles[edge];
    if (numbers[point] < 0) {
      x[count] = mesh.x[point];
      y[count] = mesh.y[point];
      z[count] = heights[point];
      numbers[point] = count++;
    }
    triangles[edge] = numbers[point];
  }
  const used = (values: Float64Array) => values.subarray(0, count);
  return { mesh: { ...mesh, x: used(x), y: used(y), triangles }, z: used(z) };
}

/** Positions, of which only those marked in `wanted` matter, if that is given. */
export interface Places {
  x: Float64Array;
  y: Float64Array;
  wanted?: Uint8Array;
}

/**
 * The triangulated surface at any places, with NaN where it has no value. Of points at one position
 * the lowest is used, and of equally near ones the mean. With `chosen`, only the points that it marks
 * with 1 are used.
 */
export function triangulatedAt(
  points: Points & { chosen?: Uint8Array },
  { x: atX, y: atY, wanted }: Places,
  { maxRadius = Infinity, maxEdge = Infinity, maxDistance = 0 }: Partial<SurfaceLimits> = {},
): Float64Array {
  const values = new Float64Array(atX.length);
  if (points.x.length === 0 || points.chosen?.includes(1) === false) return values.fill(NaN);
  const size = Math.max(...boundsOf(points.x, points.y).map(Math.abs)) + maxDistance;
  readSurface({
    ...{ ...points, stepsPerUnit: stepsPerUnitAt(size), epsilon: EPSILON },
    ...{ maxRadius, maxEdge, maxDistance, atX, atY, wanted, values },
  });
  return values;
}

function edgeLength({ x, y, triangles }: Triangulation, edge: number): number {
  const [a, b] = [triangles[edge], triangles[nextEdge(edge)]];
  return Math.sqrt((x[b] - x[a]) ** 2 + (y[b] - y[a]) ** 2);
}

/** Twice the area between an edge and a position, positive on the side of the edge's triangle. */
function sideOf({ x, y, triangles }: Triangulation, edge: number, px: number, py: number): number {
  const a = triangles[edge];
  const b = triangles[nextEdge(edge)];
  return (px - x[a]) * (y[b] - y[a]) - (py - y[a]) * (x[b] - x[a]);
}

function twiceArea(mesh: Triangulation, triangle: number): number {
  const third = mesh.triangles[3 * triangle + 2];
  return sideOf(mesh, 3 * triangle, mesh.x[third], mesh.y[third]);
}

/** abc / (4 · area), which is infinite for a triangle with no area. */
export function circumradius(mesh: Triangulation, triangle: number): number {
  const e = 3 * triangle;
  const product = edgeLength(mesh, e) * edgeLength(mesh, e + 1) * edgeLength(mesh, e + 2);
  return product / Math.abs(2 * twiceArea(mesh, triangle));
}

/** The weight of one of a triangle's corners, 0 to 2, at a position: its barycentric coordinate. */
export function weightAt(
  mesh: Triangulation,
  triangle: number,
  corner: number,
  x: number,
  y: number,
): number {
  return sideOf(mesh, nextEdge(3 * triangle + corner), x, y) / twiceArea(mesh, triangle);
}
