// Choosing one point of each group, such as a cell, a cube or a position.
import type { Feedback } from "../../../common/feedback.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import type { Cloud, Edit } from "../../../io/cloud/index.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { planTiles } from "../../../sdk/clouds/index.ts";
import { keepPointValues, pointValuesOf } from "../../../sdk/clouds/index.ts";
import { runTiles } from "../../../sdk/clouds/index.ts";

export interface Grouping {
  /** Points with the same number in every key are one group. */
  keys: Float64Array[];
  /** The lowest wins. The first wins among equals, and where there are no scores. */
  scores?: Float64Array;
}

/** 1 for the point that wins in its group, and NaN for the others. */
export function winnersOf({ keys, scores }: Grouping): Float64Array {
  const count = keys[0].length;
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 1))).fill(-1);
  // Adding 0 turns -0 into 0, which is equal to it but has other bits.
  const words = keys.map((key) => new Int32Array(key.map((value) => value + 0).buffer));
  const isSame = (a: number, b: number) => keys.every((key) => key[a] === key[b]);
  for (let i = 0; i < count; i++) {
    let slot = 0;
    for (const bits of words) {
      slot = Math.imul(slot ^ bits[2 * i], 0x9e3779b1);
      slot = Math.imul(slot ^ (slot >>> 15) ^ bits[2 * i + 1], 0x85ebca6b);
      slot ^= slot >>> 13;
    }
    slot &= slots.length - 1;
    while (slots[slot] >= 0 && !isSame(slots[slot], i)) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0 || (scores && scores[i] < scores[slots[slot]] - EPSILON)) slots[slot] = i;
  }
  const winners = new Float64Array(count).fill(NaN);
  for (const point of slots) if (point >= 0) winners[point] = 1;
  return winners;
}

/** Gives the edit that keeps the winners. No group may be wider than `reach`. */
export async function keepWinners(
  cloud: Cloud,
  reach: number,
  group: (points: Record<"x" | "y" | "z", Float64Array>) => Grouping,
  context: ToolContext,
  feedback: Feedback,
): Promise<Edit> {
  const plan = planTiles(cloud, { margin: reach });
  const pieces = await runTiles(cloud, plan, context, feedback, (job) => {
    const points = job.load(["z"]);
    return { runs: keepPointValues(job, points, winnersOf(group(points.columns))) };
  });
  const winners = pointValuesOf(pieces);
  return (batch, block) => {
    const wins = winners(block, batch.count);
    return batch.where((i) => wins[i] === 1);
  };
}
