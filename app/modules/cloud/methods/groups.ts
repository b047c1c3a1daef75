// Choosing one point of each group, such as a cell, a cube or a position.
import { findWinners, WINNER_RULES } from "../../../../native/winners.ts";
import type { Feedback } from "../../../common/feedback.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import type { Cloud, Edit } from "../../../io/cloud/index.ts";
import type { Points } from "../../../math/geometry/delaunay.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { planTiles } from "../../../sdk/clouds/index.ts";
import { keepPointValues, pointValuesOf } from "../../../sdk/clouds/index.ts";
import { runTiles } from "../../../sdk/clouds/index.ts";

export interface Grouping extends Points {
  rule: (typeof WINNER_RULES)[number];
  cellSize?: number;
  /** Brings heights to the unit of x and y. */
  zFactor?: number;
}

/** 1 for the point that wins in its group, and NaN for the others. The first wins a tie. */
function winnersOf({ x, y, z, rule, cellSize = 1, zFactor = 1 }: Grouping): Float64Array {
  const winners = new Float64Array(x.length);
  const groups = { rule: WINNER_RULES.indexOf(rule), cellSize, zFactor, epsilon: EPSILON };
  findWinners({ x, y, z, ...groups, winners });
  return winners;
}

/** Gives the edit that keeps the winners. No group may be wider than `reach`. */
export async function keepWinners(
  cloud: Cloud,
  reach: number,
  group: (points: Points) => Grouping,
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
