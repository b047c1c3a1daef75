// The outline of many valid polygons, in the two cases where it can be traced without a general
// overlay. Each gives closed rings with the area on their left, or undefined if it does not apply.
import Flatbush from "flatbush";
import type { Extent } from "../../contract/data.ts";
import type { Position, Rings } from "../../contract/geometry.ts";
import { emptyExtent, extendExtent, signedArea } from "./geometry.ts";
import { polygonLocator } from "./polygon-locator.ts";

/** Beyond these, testing each pair of edges takes longer than an overlay. */
const MOST_VERTICES = 128;
const MOST_MEAN_NEIGHBOURS = 32;

const turned = (ring: Position[], isHole: boolean) =>
  signedArea(ring) < 0 === isHole ? ring : ring.toReversed();

const extentOf = (coordinates: Position[]) =>
  extendExtent(emptyExtent(), { type: "LineString", coordinates });

function indexOf(extents: Extent[]): Flatbush {
  const index = new Flatbush(extents.length);
  for (const extent of extents) index.add(...extent);
  index.finish();
  return index;
}

/** Positive if `point` lies left of the line from `a` to `b`. NaN if rounding could decide it. */
function sureSide(a: Position, b: Position, point: Position): number {
  const left = (b[0] - a[0]) * (point[1] - a[1]);
  const right = (b[1] - a[1]) * (point[0] - a[0]);
  return Math.abs(left - right) > 1e-12 * (Math.abs(left) + Math.abs(right)) ? left - right : NaN;
}

/** For a point that is not on the ring. */
function holds(ring: Position[], point: Position): boolean {
  let inside = false;
  for (let i = 1; i < ring.length; i++) {
    const rises = ring[i][1] > point[1];
    if (rises === ring[i - 1][1] > point[1]) continue;
    if (rises === sureSide(ring[i - 1], ring[i], point) > 0) inside = !inside;
  }
  return inside;
}

interface Crossing {
  edge: number;
  /** How far along that edge, from 0 to 1. */
  share: number;
  /** The two rings that cross share this object. */
  point: Position;
  enters: boolean;
}

interface Outline {
  ring: Position[];
  extent: Extent;
  crossings: Crossing[];
}

/** The edges that may reach into an extent. */
function edgesNear(ring: Position[], extent: Extent): number[] {
  const edges: number[] = [];
  for (let i = 0; i + 1 < ring.length; i++) {
    const from = ring[i];
    const to = ring[i + 1];
    if (from[0] < extent[0] && to[0] < extent[0]) continue;
    if (from[1] < extent[1] && to[1] < extent[1]) continue;
    if (from[0] > extent[2] && to[0] > extent[2]) continue;
    if (from[1] > extent[3] && to[1] > extent[3]) continue;
    edges.push(i);
  }
  return edges;
}

/** Notes on both where they cross. False if they touch anywhere, or nearly so. */
function cross(one: Outline, other: Outline): boolean {
  const otherEdges = edgesNear(other.ring, one.extent);
  for (const edge of edgesNear(one.ring, other.extent)) {
    const a = one.ring[edge];
    const b = one.ring[edge + 1];
    for (const otherEdge of otherEdges) {
      const c = other.ring[otherEdge];
      const d = other.ring[otherEdge + 1];
      const [sideC, sideD] = [sureSide(a, b, c), sureSide(a, b, d)];
      if (sideC * sideD > 0) continue;
      const [sideA, sideB] = [sureSide(c, d, a), sureSide(c, d, b)];
      if (sideA * sideB > 0) continue;
      if (!(sideA * sideB < 0 && sideC * sideD < 0)) return false;
      const share = sideA / (sideA - sideB);
      const point = [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
      one.crossings.push({ edge, share, point, enters: sideB > 0 });
      const otherShare = sideC / (sideC - sideD);
      other.crossings.push({ edge: otherEdge, share: otherShare, point, enters: sideD > 0 });
    }
  }
  return true;
}

/** Joins lines, which are filed under their first points, end to start. */
function linked(lines: Map<Position, Position[]>): Position[][] | undefined {
  const rings: Position[][] = [];
  for (const start of lines.keys()) {
    const ring = [start];
    do {
      const line = lines.get(ring[ring.length - 1]);
      if (!line) return undefined;
      lines.delete(line[0]);
      for (let i = 1; i < line.length; i++) ring.push(line[i]);
    } while (ring[ring.length - 1] !== start);
    rings.push(ring);
  }
  return rings;
}

/**
 * For small polygons without holes whose borders cross but never touch, such as discs. It keeps
 * the stretches of each border that lie in no other polygon (Weiler & Atherton 1977).
 */
export function outlineOfCrossing(polygons: readonly Rings[]): Position[][] | undefined {
  if (polygons.some((rings) => rings.length > 1 || rings[0].length > MOST_VERTICES))
    return undefined;
  const outlines = polygons.map(([ring]): Outline => {
    return { ring: turned(ring, false), extent: extentOf(ring), crossings: [] };
  });
  const index = indexOf(outlines.map(({ extent }) => extent));
  const whole: Position[][] = [];
  const stretches = new Map<Position, Position[]>();
  let neighboursLeft = MOST_MEAN_NEIGHBOURS * outlines.length;
  for (const [i, outline] of outlines.entries()) {
    const { ring, extent, crossings } = outline;
    /** The number of other polygons that hold the point that the walk has reached. */
    let depth = 0;
    for (const j of index.search(...extent)) {
      if (--neighboursLeft < 0 || (j > i && !cross(outline, outlines[j]))) return undefined;
      if (j !== i && holds(outlines[j].ring, ring[0])) depth++;
    }
    if (crossings.length === 0 && depth === 0) whole.push(ring);
    crossings.sort((a, b) => a.edge - b.edge || a.share - b.share);
    const edges = ring.length - 1;
    for (const [k, { edge, point, enters }] of crossings.entries()) {
      depth += enters ? 1 : -1;
      if (depth < 0) return undefined;
      if (depth > 0) continue;
      const next = crossings[(k + 1) % crossings.length];
      const lastEdge = k + 1 < crossings.length ? next.edge : next.edge + edges;
      const stretch = [point];
      for (let vertex = edge + 1; vertex <= lastEdge; vertex++) stretch.push(ring[vertex % edges]);
      stretch.push(next.point);
      if (stretches.has(point)) return undefined;
      stretches.set(point, stretch);
    }
  }
  return linked(stretches)?.concat(whole);
}

/** Gives a function that numbers distinct positions from 0, and lists each in `vertices`. */
function vertexNumberer(most: number, vertices: Position[]): (position: Position) => number {
  const bits = Math.ceil(Math.log2(2 * most));
  const slots = new Int32Array(2 ** bits).fill(-1);
  const pair = new Float64Array(2);
  const words = new Int32Array(pair.buffer);
  return (position) => {
    // Adding 0 makes -0 the same as 0.
    pair[0] = position[0] + 0;
    pair[1] = position[1] + 0;
    let hash = 0;
    for (let i = 0; i < 4; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[i], 0x9e3779b1);
    for (let slot = hash >>> (32 - bits); ; slot = (slot + 1) % slots.length) {
      if (slots[slot] < 0) return (slots[slot] = vertices.push(position) - 1);
      const known = vertices[slots[slot]];
      if (known[0] === position[0] && known[1] === position[1]) return slots[slot];
    }
  };
}

/** In radians, and positive to the left. */
function turnAt(a: Position, b: Position, c: Position): number {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]];
  return Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
}

/** Uses up the edges. Where a walk meets itself, the loop becomes a ring of its own. */
function ringsOfEdges(vertices: Position[], leaving: number[][]): Position[][] {
  const rings: Position[][] = [];
  const placeInWalk = new Int32Array(vertices.length).fill(-1);
  for (let start = 0; start < vertices.length; start++) {
    if (!leaving[start]?.length) continue;
    const walk = [start];
    placeInWalk[start] = 0;
    for (let [before, at] = [start, start]; leaving[at].length > 0;) {
      const turn = (to: number) => turnAt(vertices[before], vertices[at], vertices[to]);
      const next = leaving[at].sort((a, b) => turn(a) - turn(b)).pop()!;
      if (placeInWalk[next] < 0) placeInWalk[next] = walk.push(next) - 1;
      else {
        const loop = walk.splice(placeInWalk[next] + 1);
        for (const vertex of loop) placeInWalk[vertex] = -1;
        rings.push([next, ...loop, next].map((vertex) => vertices[vertex]));
      }
      [before, at] = [at, next];
    }
    placeInWalk[start] = -1;
  }
  return rings;
}

/**
 * For polygons that share their borders vertex for vertex, such as parcels. An edge that is walked
 * both ways is dropped. If any of them overlap, the rings will form no valid polygons.
 */
export function outlineOfAdjoining(polygons: readonly Rings[]): Position[][] | undefined {
  const rings = polygons.flatMap((own) => own.map((ring, i) => turned(ring, i > 0)));
  const vertices: Position[] = [];
  const numberOf = vertexNumberer(
    rings.reduce((sum, { length }) => sum + length, 0),
    vertices,
  );
  const leaving: number[][] = [];
  let sharesEdges = false;
  for (const ring of rings) {
    for (let i = 1, from = numberOf(ring[0]); i < ring.length; i++) {
      leaving[from] ??= [];
      const to = numberOf(ring[i]);
      const back = (leaving[to] ??= []).indexOf(from);
      if (back >= 0) leaving[to].splice(back, 1);
      else if (to !== from) leaving[from].push(to);
      sharesEdges ||= back >= 0;
      from = to;
    }
  }
  return sharesEdges ? ringsOfEdges(vertices, leaving) : undefined;
}

/**
 * Gives each clockwise ring, as a hole, to the smallest anticlockwise one around it. The polygons
 * have no heights, and their outer rings run clockwise, as those of GEOS do.
 */
export function polygonsOfOutline(outline: Position[][]): Rings[] | undefined {
  const rings = outline.map((ring) => ({
    ring: ring.map((position) => [position[0], position[1]]).reverse(),
    area: signedArea(ring),
  }));
  const shells = rings.filter(({ area }) => area > 0);
  if (shells.length === 0 || rings.some(({ area }) => area === 0)) return undefined;
  const polygons = shells.map(({ ring }) => [ring]);
  const extents = shells.map(({ ring }) => extentOf(ring));
  const index = indexOf(extents);
  const locators: ReturnType<typeof polygonLocator>[] = [];
  for (const { ring } of rings.filter(({ area }) => area < 0)) {
    // A hole may touch its shell at a vertex, but not along an edge.
    const [x, y] = [0, 1].map((axis) => (ring[0][axis] + ring[1][axis]) / 2);
    const shell = index
      .search(x, y, x, y)
      .sort((a, b) => shells[a].area - shells[b].area)
      .find((i) => {
        locators[i] ??= polygonLocator([shells[i].ring], extents[i], 0);
        return locators[i](x, y) === "inside";
      });
    if (shell === undefined) return undefined;
    polygons[shell].push(ring);
  }
  return polygons;
}
