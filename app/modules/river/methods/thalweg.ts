// The deepest continuous path along a channel, and its pools by residual depth (Lisle 1987).
import { EPSILON } from "../../../math/grid/grid.ts";
import { median } from "../../../math/statistics/robust.ts";
import { isBesideGap, lowestIndex } from "./section-hydraulics.ts";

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

/** A section is whole with this share of the usual number of values. */
const WHOLE = 0.9;
/** A path has left the channel when it rises by this share of the usual section's relief. */
const CLIMB = 0.1;

/**
 * The sections between which `path` keeps to the channel. Where the data ends askew, the last
 * sections hold only a bank, and a path that shuns empty samples climbs it.
 */
export function spanInChannel(
  sections: readonly Float64Array[],
  offsets: ArrayLike<number>,
  reach: number,
  path: Int32Array,
): [first: number, last: number] {
  const ends: [number, number] = [0, sections.length - 1];
  const counts = sections.map((z) =>
    z.reduce((n, height) => n + (Number.isNaN(height) ? 0 : 1), 0),
  );
  const least = WHOLE * median(counts.filter((count) => count > 0));
  const first = counts.findIndex((count) => count >= least);
  const last = counts.findLastIndex((count) => count >= least);
  if (first >= last || (first === 0 && last === ends[1])) return ends;

  const whole = sections.slice(first, last + 1);
  const inner = deepestPath(whole, offsets, reach);
  const relief = median(
    whole.map((z) => z.reduce((a, b) => (b > a ? b : a), -Infinity) - z[lowestIndex(z)]),
  );

  function endFrom(i: number, j: number, way: number, end: number): number {
    // A short run of partial sections is the ragged end itself, where a gridded bed may curl up.
    // A long one is a narrower survey, through which the channel is followed to the data's edge.
    const partial = counts.filter((count, k) => count > 0 && (k - i) * way > 0).length;
    for (; partial * reach > offsets.length && i !== end; i += way) {
      const from = Math.max(0, j - reach);
      const lowest = lowestIndex(sections[i + way].subarray(from, j + reach + 1));
      if (lowest < 0 || isBesideGap(sections[i + way], from + lowest)) break;
      j = from + lowest;
    }
    const bank = sections[i][j] + CLIMB * relief;
    return sections.some((z, k) => (k - i) * way > 0 && z[path[k]] > bank) ? i : end;
  }
  return [endFrom(first, inner[0], -1, 0), endFrom(last, inner.at(-1)!, 1, ends[1])];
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
