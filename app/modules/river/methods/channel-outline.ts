// The outline of a channel: its nearest point, its crossings with a section, and its triangles.
import type { Point } from "../../../contract/data.ts";
import type { Position, Rings } from "../../../contract/geometry.ts";
import type { Triangulation } from "../../../math/geometry/delaunay.ts";
import { emptyExtent, extendExtent, signedArea } from "../../../math/geometry/geometry.ts";
import { polygonLocator } from "../../../math/geometry/polygon-locator.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { RiverLine, type Section } from "./river-line.ts";

/** A section passes over so many edges at once where it misses their bounding circle. */
const RUN = 64;

export const distanceBetween = (a: Position, b: Position) => Math.hypot(b[0] - a[0], b[1] - a[1]);

const anticlockwise = (ring: Position[]) => (signedArea(ring) < 0 ? [...ring].reverse() : ring);

/** How far a point is from a ring, and how far round the ring its nearest point lies. */
export function nearestOnRing(ring: Position[], [x, y]: Position) {
  const nearest = { distance: Infinity, round: 0 };
  for (let i = 1, round = 0; i < ring.length; i++) {
    const [fromX, fromY] = ring[i - 1];
    const [dx, dy] = [ring[i][0] - fromX, ring[i][1] - fromY];
    const length = Math.hypot(dx, dy);
    if (length === 0) continue;
    const share = Math.max(0, Math.min(1, ((x - fromX) * dx + (y - fromY) * dy) / length ** 2));
    const distance = Math.hypot(x - fromX - share * dx, y - fromY - share * dy);
    if (distance < nearest.distance)
      Object.assign(nearest, { distance, round: round + share * length });
    round += length;
  }
  return nearest;
}

/** Gives a function that tells whether a position is in a polygon, and further than `margin` from its edge. */
export function insideTest(rings: Rings, margin = EPSILON): (x: number, y: number) => boolean {
  const extent = extendExtent(emptyExtent(), { type: "Polygon", coordinates: rings });
  const locate = polygonLocator(rings, extent, margin);
  return (x, y) =>
    x >= extent[0] &&
    y >= extent[1] &&
    x <= extent[2] &&
    y <= extent[3] &&
    locate(x, y) === "inside";
}

export function distanceToPolygon(rings: Rings, point: Position): number {
  if (insideTest(rings)(point[0], point[1])) return 0;
  return rings.reduce(
    (least, ring) => Math.min(least, nearestOnRing(ring, point).distance),
    Infinity,
  );
}

function runsOf(rings: Rings) {
  return rings.flatMap((ring) =>
    Array.from({ length: Math.ceil((ring.length - 1) / RUN) }, (_, i) => {
      const run = ring.slice(i * RUN, (i + 1) * RUN + 1);
      const middle = run[run.length >> 1];
      return { run, middle, radius: Math.max(...run.map((at) => distanceBetween(at, middle))) };
    }),
  );
}

/** The offsets at which a section, prolonged both ways, enters (+1) and leaves (-1) anticlockwise rings. */
function crossings(runs: ReturnType<typeof runsOf>, { centre, right }: Section) {
  const beside = (at: Position) => (at[1] - centre[1]) * right[0] - (at[0] - centre[0]) * right[1];
  const along = (at: Position) => (at[0] - centre[0]) * right[0] + (at[1] - centre[1]) * right[1];
  const found: { offset: number; sign: number }[] = [];
  for (const { run, middle, radius } of runs) {
    if (Math.abs(beside(middle)) > radius + EPSILON) continue;
    for (let i = 1; i < run.length; i++) {
      const [from, to] = [beside(run[i - 1]), beside(run[i])];
      if (from > 0 === to > 0) continue;
      const offset = (along(run[i]) * from - along(run[i - 1]) * to) / (from - to);
      found.push({ offset, sign: from > 0 ? 1 : -1 });
    }
  }
  return found;
}

/** One part of a channel, with its holes filled. */
export class ChannelOutline {
  /** Anticlockwise, so that the water lies on its left. */
  readonly ring: Position[];
  /** The same ring, whose stations are distances round it. */
  readonly shore: RiverLine;
  readonly area: number;
  readonly islands: number;
  readonly islandArea: number;
  /** The greatest distance between samples of the banks: about a twentieth of the width. */
  readonly sampleSpacing: number;
  private readonly shoreRuns: ReturnType<typeof runsOf>;
  private readonly islandRuns: ReturnType<typeof runsOf>;

  constructor(rings: Rings) {
    const [outer, ...holes] = rings.map(anticlockwise);
    this.ring = outer;
    this.shore = new RiverLine(outer);
    this.area = signedArea(outer);
    this.islands = holes.length;
    this.islandArea = sumOf(holes.map(signedArea));
    this.sampleSpacing = this.area / (10 * this.shore.length);
    this.shoreRuns = runsOf([outer]);
    this.islandRuns = runsOf(holes);
  }

  /** Rising distances round the shore, from `from` to `to`, with its vertices among them. They may pass its start. */
  samples(from: number, to: number): number[] {
    const { vertexStations, length } = this.shore;
    const least = this.sampleSpacing / 1000;
    const corners = [0, length, 2 * length]
      .flatMap((lap) => Array.from(vertexStations, (station) => station + lap))
      .filter((station) => station > from && station < to - least);
    const samples = [from];
    for (const next of [...corners, to]) {
      const last = samples[samples.length - 1];
      if (next - last < least) continue;
      const pieces = Math.ceil((next - last) / this.sampleSpacing);
      for (let i = 1; i <= pieces; i++) samples.push(last + ((next - last) * i) / pieces);
    }
    return samples;
  }

  pointAt(round: number): Point {
    return this.shore.pointAt(round % this.shore.length);
  }

  coordinatesAt(samples: readonly number[]): [x: Float64Array, y: Float64Array] {
    const [x, y] = [new Float64Array(samples.length), new Float64Array(samples.length)];
    samples.forEach((round, i) => ([x[i], y[i]] = this.pointAt(round)));
    return [x, y];
  }

  /** The offsets of the first crossings on either side. NaN if the section's centre is outside. */
  banksAt(section: Section): [left: number, right: number] {
    const offsets = crossings(this.shoreRuns, section).map(({ offset }) => offset);
    const toRight = offsets.filter((offset) => offset > 0);
    if (toRight.length % 2 === 0) return [NaN, NaN];
    return [Math.max(...offsets.filter((offset) => offset <= 0)), Math.min(...toRight)];
  }

  widthsAt(section: Section): { width: number; wetWidth: number } {
    const [left, right] = this.banksAt(section);
    let wetWidth = right - left;
    for (const { offset, sign } of crossings(this.islandRuns, section)) {
      wetWidth += sign * Math.max(left, Math.min(right, offset));
    }
    return { width: right - left, wetWidth };
  }
}

export interface Circle {
  centre: Point;
  radius: number;
}

export function circumcircle({ x, y, triangles }: Triangulation, triangle: number): Circle {
  const [a, b, c] = triangles.subarray(3 * triangle, 3 * triangle + 3);
  const [bx, by, cx, cy] = [x[b] - x[a], y[b] - y[a], x[c] - x[a], y[c] - y[a]];
  const [toB, toC] = [bx * bx + by * by, cx * cx + cy * cy];
  const divisor = 2 * (bx * cy - by * cx);
  const [dx, dy] = [(cy * toB - by * toC) / divisor, (bx * toC - cx * toB) / divisor];
  return { centre: [x[a] + dx, y[a] + dy], radius: Math.hypot(dx, dy) };
}
