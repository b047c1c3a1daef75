// The points of two clouds on which one is aligned to the other.
import type { Points } from "../../../../native/cloud-distances.ts";
import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { counted } from "../../../common/numbers.ts";
import {
  editBlocks,
  flatExtent,
  mainExtent,
  recycling,
  surveyCloud,
  XYZ,
} from "../../../io/cloud/index.ts";
import type { Cloud } from "../../../io/cloud/index.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { parseExpression } from "../../../math/expression/index.ts";
import { plus, scaled, type Vector3 } from "../../../math/geometry/space.ts";
import { EPSILON } from "../../../math/grid/grid.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { blocksMeeting, holds, widened } from "../../../sdk/clouds/index.ts";
import { stablePoints, type StableGround } from "../../../sdk/stable-ground.ts";
import { LEAST_PAIRS } from "./icp.ts";

const MOST_SAMPLE_POINTS = 100_000;
/** Its coordinates, and its share of the search tree. */
const BYTES_PER_REFERENCE_POINT = 72;

export interface FitChoice extends StableGround {
  fitFilter?: string;
  maxDistance: number;
}

function onStableGround(cloud: Cloud, choice: FitChoice): Cloud {
  let chosen = cloud;
  if (choice.fitFilter?.trim()) {
    const names = cloud.attributes.map(({ name }) => name);
    const filter = parseExpression(choice.fitFilter, names, {
      tolerance: EPSILON,
      parameter: "fitFilter",
    });
    chosen = editBlocks(chosen, filter.names, (batch) => {
      const inputs = Object.fromEntries(filter.names.map((name) => [name, batch.column(name)]));
      const passes = filter.evaluate(inputs, batch.count);
      return batch.where((i) => Boolean(passes[i]));
    });
  }
  if (!choice.stable && !choice.unstable) return chosen;
  const isStable = stablePoints(choice);
  return editBlocks(chosen, XYZ, (batch) => {
    const [x, y] = [batch.column("x"), batch.column("y")];
    return batch.where((i) => isStable(x[i], y[i]));
  });
}

function countEnough(cloud: Cloud, choice: FitChoice): number {
  const { points } = surveyCloud(cloud);
  if (points >= LEAST_PAIRS) return points;
  throw new Refusal(
    `${cloud.name} has ${counted(points, "point")} to fit on where the clouds and the stable ground overlap, and ${LEAST_PAIRS} are needed. ` +
      "Give more stable ground, or loosen “Fit on points where”.",
    choice.fitFilter ? "fitFilter" : "stable",
  );
}

/** Every `stride`-th point. */
function readPoints(cloud: Cloud, stride: number, feedback: Feedback): Points {
  const survey = surveyCloud(cloud);
  const blocks = [...survey.blocks.keys()].filter((block) => survey.blocks[block].points > 0);
  const [x, y, z] = XYZ.map(() => new Float64Array(Math.ceil(survey.points / stride)));
  let [seen, kept] = [0, 0];
  for (const batch of recycling(cloud.batches({ blocks, attributes: XYZ, feedback }))) {
    const first = kept * stride - seen;
    const length = Math.max(0, Math.ceil((batch.count - first) / stride));
    const rows = stride > 1 ? new Uint32Array(length).map((_, i) => first + i * stride) : undefined;
    [x, y, z].forEach((column, axis) =>
      batch.copyTo(column.subarray(kept, kept + length), XYZ[axis], rows),
    );
    seen += batch.count;
    kept += length;
  }
  return { x, y, z };
}

/** An even sample of the stable points of `cloud`, and all those of `reference` around it. */
export function readFitPoints(
  reference: Cloud,
  cloud: Cloud,
  choice: FitChoice,
  feedback: Feedback,
) {
  const stable = onStableGround(cloud, choice);
  const stride = Math.ceil(countEnough(stable, choice) / MOST_SAMPLE_POINTS);

  // Wide enough for the cloud to move in, and for the neighbours that give the normals.
  const around = widened(mainExtent(stable), 10 * choice.maxDistance);
  const [west, south, east, north] = around;
  const meeting = new Set(blocksMeeting(reference, [around]));
  const near = holds(around, flatExtent(surveyCloud(reference).bounds))
    ? reference
    : editBlocks(reference, XYZ, (batch, block) => {
        if (!meeting.has(block)) return batch.select(new Uint32Array());
        const [x, y] = [batch.column("x"), batch.column("y")];
        return batch.where((i) => x[i] >= west && x[i] <= east && y[i] >= south && y[i] <= north);
      });
  const fixed = onStableGround(near, choice);
  const count = countEnough(fixed, choice);
  requireMemory(
    count * BYTES_PER_REFERENCE_POINT,
    `Fitting to ${counted(count, "point")} of ${reference.name}`,
    "Outline less stable ground, or thin the reference first.",
  );
  return {
    sample: readPoints(stable, stride, step(feedback, 0, 0.5)),
    reference: readPoints(fixed, 1, step(feedback, 0.5, 1)),
  };
}

export function meanPosition(cloud: Cloud): Vector3 {
  const { points } = surveyCloud(cloud);
  let mean: Vector3 = [0, 0, 0];
  for (const batch of recycling(cloud.batches({ attributes: XYZ }))) {
    const sums = XYZ.map((name) => sumOf(batch.glance(name))) as Vector3;
    mean = plus(mean, scaled(sums, 1 / points));
  }
  return mean;
}
