// The index of connectivity (Borselli et al. 2008), on the model's own links.
import { COVER, isLand } from "../cover.ts";
import type { Drainage } from "./drainage.ts";
import { distanceBetween, NO_CELL } from "../model.ts";

export interface IndexLimits {
  minWeight: number;
  minSlope: number;
}

/** A link with no more than this share does not connect a cell. */
const LEAST_SHARE = 1e-6;

/** Each land cell's value, plus the shares of those of the land upstream. */
function accumulate({ links, order, landscape }: Drainage, valueAt: (cell: number) => number) {
  const sums = new Float64Array(links.cells);
  for (let i = 0; i < order.length; i++) {
    const cell = order[i];
    if (!isLand(landscape.cover[cell])) continue;
    sums[cell] += valueAt(cell);
    links.spread(cell, sums[cell], sums);
  }
  return sums;
}

/** The weighted length of the way to the river: 0 on it, and NaN where there is no way. */
function downslopeComponent(drainage: Drainage, easeAt: (cell: number) => number): Float64Array {
  const { links, order, landscape } = drainage;
  const down = new Float64Array(links.cells).fill(NaN);
  for (let i = order.length - 1; i >= 0; i--) {
    const cell = order[i];
    if (landscape.cover[cell] === COVER.river) down[cell] = 0;
    if (!isLand(landscape.cover[cell])) continue;
    let sum = 0;
    let shares = 0;
    for (let slot = 0; slot < 2; slot++) {
      const target = links.target(cell, slot);
      const share = links.share(cell, slot);
      if (target === NO_CELL || share <= LEAST_SHARE || Number.isNaN(down[target])) continue;
      sum += share * (distanceBetween(landscape, cell, target) / easeAt(cell) + down[target]);
      shares += share;
    }
    if (shares > 0) down[cell] = sum / shares;
  }
  return down;
}

/** The index on land that drains to a river, and NaN elsewhere. `c` is the RUSLE's cover factor. */
export function connectivityIndex(
  drainage: Drainage,
  c: Float32Array,
  { minWeight, minSlope }: IndexLimits,
): Float64Array {
  const { cover, cellSize } = drainage.landscape;
  const weightAt = (cell: number) => Math.max(c[cell], minWeight);
  const slopeAt = (cell: number) => Math.min(Math.max(drainage.gradient[cell], minSlope), 1);
  const cells = accumulate(drainage, () => 1);
  const weights = accumulate(drainage, weightAt);
  const slopes = accumulate(drainage, slopeAt);
  const index = downslopeComponent(drainage, (cell) => weightAt(cell) * slopeAt(cell));
  for (let cell = 0; cell < cover.length; cell++) {
    const n = cells[cell];
    const up = (weights[cell] / n) * (slopes[cell] / n) * Math.sqrt(n) * cellSize;
    index[cell] = isLand(cover[cell]) ? Math.log10(up / index[cell]) : NaN;
  }
  return index;
}

/** The sediment delivery ratio as a sigmoid of the index (Vigiak et al. 2012). */
export function deliveryRatioOf(
  index: number,
  { ic0, k, maxRatio }: { ic0: number; k: number; maxRatio: number },
): number {
  return maxRatio / (1 + Math.exp((ic0 - index) / k));
}
