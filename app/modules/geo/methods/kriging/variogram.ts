// The empirical variogram (Matheron 1963), over all directions and in four of them.
import type { Points } from "../../../../math/geometry/delaunay.ts";
import { countBelow } from "../../../../math/search.ts";

export interface Lag {
  pairs: number;
  /** The mean over its pairs. */
  distance: number;
  semivariance: number;
}

export interface Binning {
  cutoff: number;
  lags: number;
  /** Of the longest range, in degrees clockwise from north. */
  angle: number;
  /** The shortest range over the longest. */
  ratio: number;
}

export interface EmpiricalVariogram {
  /** By the anisotropic distance. Empty bins are left out. */
  lags: Lag[];
  /** By plain distance, within 22.5° of each direction. */
  directions: { direction: number; lags: Lag[] }[];
}

const DIRECTIONS = [0, 45, 90, 135];
const TAN_HALF_SECTOR = Math.tan(Math.PI / 8);
const STRIPS_PER_CUTOFF = 16;
/** Keeps a distance on a bin's upper limit in that bin, in spite of rounding. */
const SLACK = 1e-10;

interface Strip extends Points {
  south: number;
}

/** The points in strips from south to north, each sorted from west to east. */
function inStrips({ x, y, z }: Points, height: number): Strip[] {
  const members = new Map<number, number[]>();
  for (let i = 0; i < y.length; i++) {
    const strip = Math.floor(y[i] / height);
    if (!members.get(strip)?.push(i)) members.set(strip, [i]);
  }
  return [...members]
    .sort(([a], [b]) => a - b)
    .map(([, rows]) => {
      rows.sort((i, j) => x[i] - x[j]);
      const column = (values: Float64Array) => Float64Array.from(rows, (i) => values[i]);
      const south = rows.reduce((least, i) => Math.min(least, y[i]), Infinity);
      return { x: column(x), y: column(y), z: column(z), south };
    });
}

/** Pairs point `i` of `own` with a run of the points of `other`. */
function addPairs(
  sums: Float64Array,
  own: Strip,
  i: number,
  { x, y, z }: Strip,
  start: number,
  end: number,
  lags: number,
  binsPerLength: number,
): void {
  const east = own.x[i];
  const north = own.y[i];
  const value = own.z[i];
  for (let j = start; j < end; j++) {
    const dx = x[j] - east;
    const dy = y[j] - north;
    const distance = Math.sqrt(dx * dx + dy * dy);
    const bin = (distance * binsPerLength) | 0;
    if (bin >= lags) continue;
    const across = Math.abs(dx);
    const up = Math.abs(dy);
    const sector =
      across <= TAN_HALF_SECTOR * up ? 0 : up <= TAN_HALF_SECTOR * across ? 2 : dx * dy > 0 ? 1 : 3;
    const at = 12 * bin + 3 * sector;
    const difference = z[j] - value;
    sums[at] += 1;
    sums[at + 1] += distance;
    sums[at + 2] += difference * difference;
  }
}

/** For each bin and each direction: the pairs, their distances and their squared differences. */
function sumPairs(points: Points, { cutoff, lags }: Binning): Float64Array {
  const sums = new Float64Array(12 * lags);
  const binsPerLength = (lags / cutoff) * (1 - SLACK);
  const reach = cutoff * (1 + 10 * SLACK);
  const strips = inStrips(points, cutoff / STRIPS_PER_CUTOFF);
  for (const [s, own] of strips.entries()) {
    for (const other of strips.slice(s, s + STRIPS_PER_CUTOFF + 2)) {
      for (let i = 0; i < own.x.length; i++) {
        const gap = Math.max(0, other.south - own.y[i]);
        if (gap > reach) continue;
        const halfChord = Math.sqrt(reach * reach - gap * gap);
        const start = other === own ? i + 1 : countBelow(other.x, own.x[i] - halfChord);
        const end = countBelow(other.x, own.x[i] + halfChord);
        addPairs(sums, own, i, other, start, end, lags, binsPerLength);
      }
    }
  }
  return sums;
}

function lagsIn(sums: Float64Array, sectors: readonly number[]): Lag[] {
  const lags: Lag[] = [];
  for (let at = 0; at < sums.length; at += 12) {
    const [pairs, distances, squares] = [0, 1, 2].map((term) =>
      sectors.reduce((sum, sector) => sum + sums[at + 3 * sector + term], 0),
    );
    if (pairs > 0)
      lags.push({ pairs, distance: distances / pairs, semivariance: squares / (2 * pairs) });
  }
  return lags;
}

/** Coordinates from the first point, in which plain distance is the anisotropic one. */
function stretched({ x, y, z }: Points, angle: number, ratio: number): Points {
  const [sin, cos] = [Math.sin((angle * Math.PI) / 180), Math.cos((angle * Math.PI) / 180)];
  return {
    x: x.map((_, i) => ((x[i] - x[0]) * cos - (y[i] - y[0]) * sin) / ratio),
    y: x.map((_, i) => (x[i] - x[0]) * sin + (y[i] - y[0]) * cos),
    z,
  };
}

/** The points must lie at different positions. */
export function empiricalVariogram(points: Points, binning: Binning): EmpiricalVariogram {
  const { angle, ratio } = binning;
  const plain = sumPairs(stretched(points, 0, 1), binning);
  const sums = ratio === 1 ? plain : sumPairs(stretched(points, angle, ratio), binning);
  return {
    lags: lagsIn(sums, [...DIRECTIONS.keys()]),
    directions: DIRECTIONS.map((direction, k) => ({ direction, lags: lagsIn(plain, [k]) })),
  };
}
