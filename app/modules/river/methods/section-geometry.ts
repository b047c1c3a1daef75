// Where cross-sections lie, and where they are sampled: square to a river's line, or as drawn.
import type { Point } from "../../../contract/data.ts";
import { STATION_SLACK, type RiverLine } from "./river-line.ts";

export interface SectionLine {
  /** NaN without a river line. */
  station: number;
  /** From the left bank to the right. */
  path: Point[];
  /** Those of its samples along the path, rising. */
  offsets: Float64Array;
  /** The place of the sample at an offset. */
  pointAt(offset: number): Point;
}

/** Every multiple of `step` from one offset to another. */
function multiplesWithin(from: number, to: number, step: number): Float64Array {
  const first = Math.ceil(from / step - 1e-6);
  const length = Math.floor(to / step + 1e-6) - first + 1;
  return Float64Array.from({ length }, (_, i) => (first + i) * step);
}

export function squareSections(
  line: RiverLine,
  stations: ArrayLike<number>,
  width: number,
  step: number,
): SectionLine[] {
  const offsets = multiplesWithin(-width / 2, width / 2, step);
  return Array.from(stations, (station) => {
    const { centre, right } = line.section(station, width);
    const pointAt = (n: number): Point => [centre[0] + n * right[0], centre[1] + n * right[1]];
    return { station, path: [pointAt(-width / 2), pointAt(width / 2)], offsets, pointAt };
  });
}

/** Its ends and bends are sampled too. `origin` is the distance along it at which offsets are 0. */
export function drawnSection(
  drawn: RiverLine,
  step: number,
  station = NaN,
  origin = 0,
): SectionLine {
  const corners = drawn.vertexStations.map((distance) => distance - origin);
  const offsets = Float64Array.from([
    ...corners,
    ...multiplesWithin(-origin, drawn.length - origin, step),
  ])
    .sort()
    .filter((offset, i, all) => i === 0 || offset - all[i - 1] > STATION_SLACK);
  return { station, path: drawn.positions, offsets, pointAt: (n) => drawn.pointAt(origin + n) };
}

export interface Crossing {
  /** The distances along the river and along the line that crosses it. */
  station: number;
  distance: number;
  /** The crossing line runs from the river's left to its right. */
  isRightward: boolean;
}

/** Touching counts, and a crossing at a vertex counts once. */
export function findCrossings(river: RiverLine, other: RiverLine): Crossing[] {
  const found: Crossing[] = [];
  const distanceOn = ({ vertexStations: s }: RiverLine, i: number, share: number) => {
    const distance = s[i] + share * (s[i + 1] - s[i]);
    return distance >= s[i] - STATION_SLACK && distance <= s[i + 1] + STATION_SLACK
      ? Math.max(0, distance)
      : NaN;
  };
  for (let j = 0; j < other.x.length - 1; j++) {
    const [vx, vy] = [other.x[j + 1] - other.x[j], other.y[j + 1] - other.y[j]];
    for (let i = 0; i < river.x.length - 1; i++) {
      const ux = river.x[i + 1] - river.x[i];
      const uy = river.y[i + 1] - river.y[i];
      const dx = other.x[j] - river.x[i];
      const dy = other.y[j] - river.y[i];
      const turn = ux * vy - uy * vx;
      const station = distanceOn(river, i, (dx * vy - dy * vx) / turn);
      if (Number.isNaN(station)) continue;
      const distance = distanceOn(other, j, (dx * uy - dy * ux) / turn);
      const isKnown = found.some((each) => Math.abs(each.distance - distance) < 10 * STATION_SLACK);
      if (distance >= 0 && !isKnown) found.push({ station, distance, isRightward: turn < 0 });
    }
  }
  return found;
}

/** A section's length over its width square to the river: 1 for a straight, square one. */
export function stretchOf(river: RiverLine, station: number, drawn: RiverLine): number {
  const { right } = river.section(station, drawn.length);
  const [from, to] = [drawn.pointAt(0), drawn.pointAt(drawn.length)];
  return drawn.length / Math.abs((to[0] - from[0]) * right[0] + (to[1] - from[1]) * right[1]);
}
