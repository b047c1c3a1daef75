// Random maps on the valid cells of another map.
import type { Random } from "../../../math/statistics/random.ts";
import type { Samples } from "../../../math/grid/sampling.ts";
import { countBelow } from "../../../math/search.ts";
import { Correlation, sortedValid } from "../../../math/statistics/statistics.ts";

export const RANDOM_METHODS = {
  uniform: "Uniform noise",
  shuffle: "The same values, shuffled",
  pattern: "The same values, in patches as smooth",
} as const;
export type RandomMethod = keyof typeof RANDOM_METHODS;

type Values = Samples & { values: Float64Array };

/** In cells. */
const MAX_SIGMA = 50;

/** Pearson's r over all pairs of valid cells that share an edge. */
export function neighbourCorrelation({ columns, values }: Values): number {
  const correlation = new Correlation();
  for (let start = 0; start < values.length; start += columns) {
    const row = values.subarray(start, start + columns);
    correlation.add(row.subarray(0, -1), row.subarray(1));
  }
  return correlation.add(values.subarray(0, -columns), values.subarray(columns)).value();
}

/** Marks the cells that lie within `reach` steps of a marked one, each step `stride` cells long. */
function spread(marked: Uint8Array, stride: number, reach: number): Uint8Array {
  const near = marked.slice();
  for (let i = marked.indexOf(1); i >= 0; i = marked.indexOf(1, i + 1)) {
    // Inside a marked stretch, the neighbours see to it.
    if (marked[i - stride] && marked[i + stride]) continue;
    for (let k = -reach; k <= reach; k++) near[i + k * stride] = 1;
  }
  return near;
}

/** The start and end of each stretch of marked cells. */
function runsOf(marked: Uint8Array): [number, number][] {
  const runs: [number, number][] = [];
  for (let start = marked.indexOf(1); start >= 0;) {
    const end = marked.indexOf(0, start);
    runs.push([start, end < 0 ? marked.length : end]);
    start = end < 0 ? -1 : marked.indexOf(1, end);
  }
  return runs;
}

/**
 * Gives white noise smoothed by a Gaussian, at each valid cell in turn. Noise is drawn only where
 * it reaches a valid cell, since a river fills a few percent of its raster.
 */
function smoothNoiseMaker({ columns, rows, values }: Values, sigma: number) {
  const reach = Math.ceil(4 * sigma);
  const stride = columns + 2 * reach;
  const valid = new Uint8Array(stride * (rows + 2 * reach));
  for (let row = 0, i = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, i++) {
      if (!Number.isNaN(values[i])) valid[(row + reach) * stride + column + reach] = 1;
    }
  }
  const aboveAndBelow = spread(valid, stride, reach);
  const [drawn, across, kept] = [spread(aboveAndBelow, 1, reach), aboveAndBelow, valid].map(runsOf);
  const [noise, halfSmoothed] = [new Float64Array(valid.length), new Float64Array(valid.length)];

  const smooth = (from: Float64Array, to: Float64Array, runs: typeof kept, step: number) => {
    for (const [start, end] of runs) {
      to.set(from.subarray(start, end), start);
      for (let k = 1; k <= reach; k++) {
        const [weight, offset] = [Math.exp(-(k * k) / (2 * sigma * sigma)), k * step];
        for (let i = start; i < end; i++) to[i] += weight * (from[i - offset] + from[i + offset]);
      }
    }
  };
  return (random: Random, count: number) => {
    for (const [start, end] of drawn) for (let i = start; i < end; i++) noise[i] = random.normal();
    smooth(noise, halfSmoothed, across, 1);
    smooth(halfSmoothed, noise, kept, stride);
    const result = new Float64Array(count);
    let filled = 0;
    for (const [start, end] of kept) {
      result.set(noise.subarray(start, end), filled);
      filled += end - start;
    }
    return result;
  };
}

/** Gives the key of rank i the i-th of the sorted values. */
function inOrderOf(keys: Float64Array, sorted: Float64Array): Float64Array {
  const sortedKeys = keys.slice().sort();
  const equalSoFar = new Uint32Array(keys.length);
  return keys.map((key) => {
    const rank = countBelow(sortedKeys, key);
    return sorted[rank + equalSoFar[rank]++];
  });
}

/** Gives the values for the valid cells, in their order. */
function valueMaker(like: Values, method: RandomMethod, [min, max]: readonly number[]) {
  const sorted = sortedValid(like.values);
  if (method === "uniform") {
    return (random: Random) => sorted.map(() => min + (max - min) * random.uniform());
  }
  const r = method === "pattern" ? neighbourCorrelation(like) : 0;
  if (!(r > 0)) return (random: Random) => random.shuffle(sorted.slice());
  // White noise smoothed by a Gaussian of this sigma has the neighbour correlation r.
  const sigma = Math.min(MAX_SIGMA, 1 / (2 * Math.sqrt(Math.abs(Math.log(r)))));
  const smoothNoise = smoothNoiseMaker(like, sigma);
  return (random: Random) => inOrderOf(smoothNoise(random, sorted.length), sorted);
}

/** Gives a function that makes one random map at each call. `range` serves `uniform` alone. */
export function randomMapMaker(
  like: Values,
  method: RandomMethod,
  range: readonly number[],
): (random: Random) => Float64Array {
  const makeValues = valueMaker(like, method, range);
  return (random) => {
    const drawn = makeValues(random);
    const map = like.values.slice();
    for (let i = 0, next = 0; i < map.length; i++)
      if (!Number.isNaN(map[i])) map[i] = drawn[next++];
    return map;
  };
}
