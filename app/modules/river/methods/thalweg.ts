// The deepest continuous path along a channel, and its pools by residual depth (Lisle 1987).
import { EPSILON } from "../../../math/grid/grid.ts";

/** On a level bed, this keeps the path near the line. */
const COST_PER_OFFSET = 1e-6;

/**
 * Chooses a sample in each section, at most `reach` samples from the one before. Of all such paths
 * it has the fewest empty samples, and then the least sum of heights, by dynamic programming.
 */
export function deepestPath(
  sections: readonly Float64Array[],
  offsets: ArrayLike<number>,
  reach: number,
): Int32Array {
  const across = offsets.length;
  const cameFrom = new Int32Array(sections.length * across);
  let [gaps, nextGaps] = [new Int32Array(across), new Int32Array(across)];
  let [costs, nextCosts] = [new Float64Array(across), new Float64Array(across)];

  function bestOf(first: number, last: number): number {
    let best = first;
    for (let j = first + 1; j <= last; j++) {
      if (gaps[j] < gaps[best] || (gaps[j] === gaps[best] && costs[j] < costs[best])) best = j;
    }
    return best;
  }

  sections.forEach((z, i) => {
    for (let j = 0; j < across; j++) {
      const from = bestOf(Math.max(0, j - reach), Math.min(across - 1, j + reach));
      cameFrom[i * across + j] = from;
      nextGaps[j] = gaps[from] + (Number.isNaN(z[j]) ? 1 : 0);
      nextCosts[j] = costs[from] + (z[j] || 0) + COST_PER_OFFSET * Math.abs(offsets[j]);
    }
    [gaps, nextGaps, costs, nextCosts] = [nextGaps, gaps, nextCosts, costs];
  });

  const path = new Int32Array(sections.length);
  for (let i = sections.length - 1, j = bestOf(0, across - 1); i >= 0; i--) {
    path[i] = j;
    j = cameFrom[i * across + j];
  }
  return path;
}

/** The depth of the water that would stay if the flow stopped. `z` runs downstream. */
export function residualDepths(z: readonly number[]): number[] {
  let crest = -Infinity;
  return z
    .toReversed()
    .map((height) => (crest = Math.max(crest, height)) - height)
    .reverse();
}

/** Positions in the profile. The crest is the first after the pool. */
export interface Pool {
  first: number;
  deepest: number;
  crest: number;
}

export function findPools(depths: readonly number[], minDepth: number): Pool[] {
  const pools: Pool[] = [];
  for (let i = 0; i < depths.length; i++) {
    if (depths[i] <= EPSILON) continue;
    const first = i;
    let deepest = i;
    for (; depths[i] > EPSILON; i++) if (depths[i] > depths[deepest]) deepest = i;
    if (depths[deepest] >= minDepth) pools.push({ first, deepest, crest: i });
  }
  return pools;
}
