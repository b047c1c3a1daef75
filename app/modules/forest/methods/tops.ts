// Tree tops as local maxima in a window that widens with height (Popescu and Wynne 2004).
//
// Each piece finds its peaks: the points with none higher in their window. Which of several equal
// peaks is the top can hang on a chain of any length, so that is settled once, over all pieces.
import fs from "node:fs";
import path from "node:path";
import type { Piece } from "../../../sdk/tool.ts";
import { readBytes } from "../../../io/system/files.ts";
import type { Points } from "../../../math/geometry/delaunay.ts";
import { boundsOf, EPSILON } from "../../../math/grid/grid.ts";

export interface TopSettings {
  /** In map units, as is `windowSlope` times a height. */
  window: number;
  windowSlope: number;
  minHeight: number;
}

export interface Peak {
  x: number;
  y: number;
  height: number;
}

export const radiusAt = ({ window, windowSlope }: TopSettings, height: number) =>
  Math.max(0, window + windowSlope * height) / 2 + EPSILON;

/** Points in square buckets, each a chain from `first` through `next`, with its greatest height. */
function inBuckets({ x, y, z }: Points, floor: number, wantedSide: number) {
  const [west, south, east, north] = boundsOf(x, y);
  const [width, depth] = [east - west, north - south];
  const side = Math.max(wantedSide, Math.sqrt((width * depth) / x.length), (width + depth) / 1e5);
  const [columns, rows] = [Math.floor(width / side) + 1, Math.floor(depth / side) + 1];
  const [first, next] = [new Int32Array(columns * rows).fill(-1), new Int32Array(x.length)];
  const highest = new Float64Array(first.length).fill(-Infinity);
  for (let i = 0; i < x.length; i++) {
    if (!(z[i] >= floor)) continue;
    const bucket = Math.floor((y[i] - south) / side) * columns + Math.floor((x[i] - west) / side);
    next[i] = first[bucket];
    first[bucket] = i;
    if (z[i] > highest[bucket]) highest[bucket] = z[i];
  }
  return { west, south, side, columns, rows, first, next, highest };
}

/** The peaks among the points marked in `own`. Points whose z is NaN are skipped. */
export function findPeaks(points: Points, own: Uint8Array, settings: TopSettings): Peak[] {
  const { x, y, z } = points;
  if (x.length === 0) return [];
  const floor = settings.minHeight - EPSILON;
  // In buckets this small, the highest point overtops all the others.
  const smallSide = radiusAt(settings, floor) / 1.5;
  const buckets = inBuckets(points, floor, smallSide);
  const { west, south, side, columns, rows, first, next, highest } = buckets;

  function isOvertopped(point: number): boolean {
    const [radius, above] = [radiusAt(settings, z[point]), z[point] + EPSILON];
    const left = Math.max(0, Math.floor((x[point] - radius - west) / side));
    const right = Math.min(columns - 1, Math.floor((x[point] + radius - west) / side));
    const bottom = Math.max(0, Math.floor((y[point] - radius - south) / side));
    const top = Math.min(rows - 1, Math.floor((y[point] + radius - south) / side));
    for (let row = bottom; row <= top; row++) {
      for (let bucket = row * columns + left; bucket <= row * columns + right; bucket++) {
        if (highest[bucket] <= above) continue;
        for (let i = first[bucket]; i >= 0; i = next[i]) {
          if (z[i] <= above) continue;
          if ((x[i] - x[point]) ** 2 + (y[i] - y[point]) ** 2 <= radius * radius) return true;
        }
      }
    }
    return false;
  }

  const peaks: Peak[] = [];
  for (let bucket = 0; bucket < first.length; bucket++) {
    const least = side === smallSide ? highest[bucket] - EPSILON : -Infinity;
    for (let i = first[bucket]; i >= 0; i = next[i]) {
      if (z[i] >= least && own[i] && !isOvertopped(i))
        peaks.push({ x: x[i], y: y[i], height: z[i] });
    }
  }
  return peaks;
}

const FILE = "peaks";

export interface KeptPeaks {
  count: number;
  /** Where the northernmost lies. */
  north: number;
}

export function keepPeaks(folder: string, peaks: Peak[]): KeptPeaks {
  const numbers = Float64Array.from(peaks.flatMap(({ x, y, height }) => [x, y, height]));
  fs.writeFileSync(path.join(folder, FILE), numbers);
  return {
    count: peaks.length,
    north: peaks.reduce((most, { y }) => Math.max(most, y), -Infinity),
  };
}

function readPeaks({ folder, summary: { count } }: Piece<KeptPeaks>): Peak[] {
  const { buffer, byteOffset } = readBytes(path.join(folder, FILE), 0, 24 * count);
  const numbers = new Float64Array(buffer, byteOffset, 3 * count);
  return Array.from({ length: count }, (_, i) => ({
    x: numbers[3 * i],
    y: numbers[3 * i + 1],
    height: numbers[3 * i + 2],
  }));
}

const readingOrder = (a: Peak, b: Peak) =>
  Math.abs(a.y - b.y) > EPSILON ? b.y - a.y : a.x - b.x || b.height - a.height;

/** From north to south, and then from west to east. One row of pieces is held at a time. */
export function* peaksInOrder(pieces: readonly Piece<KeptPeaks>[]): Iterable<Peak> {
  const queue = pieces
    .filter(({ summary }) => summary.count > 0)
    .sort((a, b) => a.summary.north - b.summary.north);
  let waiting: Peak[] = [];
  while (queue.length > 0) {
    let south = Infinity;
    do {
      for (const peak of readPeaks(queue.pop()!)) {
        waiting.push(peak);
        south = Math.min(south, peak.y);
      }
    } while (queue.length > 0 && queue.at(-1)!.summary.north >= south - EPSILON);
    const unread = (queue.at(-1)?.summary.north ?? -Infinity) + EPSILON;
    yield* waiting.filter(({ y }) => y > unread).sort(readingOrder);
    waiting = waiting.filter(({ y }) => y <= unread);
  }
}

/** Leaves out each peak that has an earlier top of the same height in its window. */
export function* topsAmong(peaks: Iterable<Peak>, settings: TopSettings): Iterable<Peak> {
  // The tops that a later peak could still reach, in strips that run from north to south.
  const strips = new Map<number, Peak[]>();
  const width = Math.max(settings.window, 10 * settings.windowSlope);
  const stripOf = (x: number) => Math.floor(x / width);
  for (const peak of peaks) {
    const radius = radiusAt(settings, peak.height);
    const isTwin = ({ x, y, height }: Peak) =>
      Math.abs(height - peak.height) <= EPSILON && Math.hypot(x - peak.x, y - peak.y) <= radius;
    let hasTwin = false;
    for (let i = stripOf(peak.x - radius); i <= stripOf(peak.x + radius) && !hasTwin; i++) {
      hasTwin = strips.get(i)?.some(isTwin) ?? false;
    }
    if (hasTwin) continue;
    const isInReach = ({ y, height }: Peak) => y - peak.y <= radiusAt(settings, height) + EPSILON;
    strips.set(stripOf(peak.x), [...(strips.get(stripOf(peak.x))?.filter(isInReach) ?? []), peak]);
    yield peak;
  }
}
