// The one way to write a cloud.
import { Refusal } from "../../common/errors.ts";
import { formatNumber } from "../../common/numbers.ts";
import { silent, step, type Feedback } from "../../common/feedback.ts";
import type { Batch } from "./batch.ts";
import type { Cloud } from "./cloud.ts";
import { prepareCsv } from "./csv-write.ts";
import { prepareLas } from "./las/write.ts";
import { preparePly } from "./ply-write.ts";
import { recycling } from "./recycling.ts";
import { straysOf } from "./strays.ts";
import { surveyCloud } from "./survey.ts";
import { scaleOf, type CloudOutputOptions, type CreateWriter } from "./writer.ts";

const PREPARE = { las: prepareLas, laz: prepareLas, ply: preparePly, csv: prepareCsv };

/** A step that leaves fewer positions across a cloud has destroyed it. */
const LEAST_STEPS_ACROSS = 10;

function requireFineSteps(cloud: Cloud, options: CloudOutputOptions, feedback: Feedback): void {
  const steps = scaleOf(options);
  if (!steps || surveyCloud(cloud, feedback).points === 0) return;
  const { bounds } = straysOf(cloud).rest;
  const [east, north, up] = [0, 1, 2].map((axis) => bounds[axis + 3] - bounds[axis]);
  const width = Math.max(east, north);
  const spans = [width, width, up];
  // Level ground may well span only a few steps in height.
  const limits = [width / LEAST_STEPS_ACROSS, width / LEAST_STEPS_ACROSS, up];
  const axis = steps.findIndex((each, i) => spans[i] > 0 && each > limits[i]);
  if (axis < 0) return;
  throw new Refusal(
    `A coordinate step ("scale") of ${steps[axis]} would round the points onto a few ${axis < 2 ? "positions" : "heights"}, ` +
      `since ${cloud.name} is only ${formatNumber(spans[axis])} ${axis < 2 ? "wide" : "high"}. ` +
      "Give the step itself, such as 0.01 for hundredths, or leave it empty.",
    "scale",
  );
}

/**
 * Gives a maker of files that can each take any of the cloud's points. This may read the cloud
 * once, to find its bounds or the depth of its colours.
 */
export function prepareCloudOutput(
  cloud: Cloud,
  options: CloudOutputOptions,
  feedback: Feedback = silent,
): CreateWriter {
  requireFineSteps(cloud, options, feedback);
  return PREPARE[options.format ?? "las"](cloud, options, feedback);
}

/**
 * Sees each batch once, in order, so it may keep counts. It may drop points and set attributes that
 * the cloud's description has. `block` is the batch's place in `Cloud.blocks`.
 */
export type Edit = (batch: Batch, block: number) => Batch;

export interface WriteRequest {
  edit?: Edit;
  /** Only these are read. */
  blocks?: readonly number[];
  /** `edit` keeps no batch or column, so they can be `recycling` ones. */
  recycles?: boolean;
  feedback?: Feedback;
}

/** Gives the number of points written. */
export function writeCloud(
  path: string,
  cloud: Cloud,
  options: CloudOutputOptions = {},
  { edit, blocks, recycles, feedback = silent }: WriteRequest = {},
): number {
  const writer = prepareCloudOutput(cloud, options, step(feedback, 0, 0.2))(path);
  let place = 0;
  const batches = cloud.batches({ blocks, feedback: step(feedback, 0.2, 1) });
  for (const batch of recycles ? recycling(batches) : batches) {
    writer.write(edit ? edit(batch, blocks?.[place] ?? place) : batch);
    place++;
  }
  return writer.close();
}
