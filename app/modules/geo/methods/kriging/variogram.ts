// The empirical variogram (Matheron 1963), over all directions and in four of them.
import { sumVariogramPairs } from "../../../../../native/kriging.ts";
import type { Points } from "../../../../math/geometry/delaunay.ts";
import { stretched } from "./model.ts";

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
const STRIPS_PER_CUTOFF = 16;
/** Keeps a distance on a bin's upper limit in that bin, in spite of rounding. */
const SLACK = 1e-10;

/** The points in strips from south to north, each sorted from west to east. */
function inStrips({ x, y, z }: Points, height: number) {
  const strip = y.map((north) => Math.floor(north / height));
  const order = Array.from(y, (_, i) => i).sort((i, j) => strip[i] - strip[j] || x[i] - x[j]);
  const starts: number[] = [];
  const souths: number[] = [];
  order.forEach((point, place) => {
    if (strip[point] === strip[order[place - 1]]) souths.push(Math.min(souths.pop()!, y[point]));
    else {
      starts.push(place);
      souths.push(y[point]);
    }
  });
  const column = (values: Float64Array) => Float64Array.from(order, (i) => values[i]);
  return {
    x: column(x),
    y: column(y),
    z: column(z),
    starts: Uint32Array.from([...starts, order.length]),
    souths: Float64Array.from(souths),
  };
}

/** For each bin and each direction: the pairs, their distances and their squared differences. */
function sumPairs(points: Points, binning: Binning): Float64Array {
  const { cutoff, lags } = binning;
  const placed = { ...stretched(points, [points.x[0], points.y[0]], binning), z: points.z };
  const sums = new Float64Array(12 * lags);
  sumVariogramPairs({
    ...inStrips(placed, cutoff / STRIPS_PER_CUTOFF),
    reach: cutoff * (1 + 10 * SLACK),
    lags,
    binsPerLength: (lags / cutoff) * (1 - SLACK),
    sums,
  });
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

/** The points must lie at different positions. */
export function empiricalVariogram(points: Points, binning: Binning): EmpiricalVariogram {
  const plain = sumPairs(points, { ...binning, angle: 0, ratio: 1 });
  const sums = binning.ratio === 1 ? plain : sumPairs(points, binning);
  return {
    lags: lagsIn(sums, [...DIRECTIONS.keys()]),
    directions: DIRECTIONS.map((direction, k) => ({ direction, lags: lagsIn(plain, [k]) })),
  };
}
