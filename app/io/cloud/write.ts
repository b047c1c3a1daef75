// The one way to write a cloud.
import { silent, step, type Feedback } from "../../common/feedback.ts";
import type { Batch } from "./batch.ts";
import type { Cloud } from "./cloud.ts";
import { prepareCsv } from "./csv-write.ts";
import { prepareLas } from "./las/write.ts";
import { preparePly } from "./ply-write.ts";
import { recycling } from "./recycling.ts";
import type { CloudOutputOptions, CreateWriter } from "./writer.ts";

const PREPARE = { las: prepareLas, laz: prepareLas, ply: preparePly, csv: prepareCsv };

/**
 * Gives a maker of files that can each take any of the cloud's points. This may read the cloud
 * once, to find its bounds or the depth of its colours.
 */
export function prepareCloudOutput(
  cloud: Cloud,
  options: CloudOutputOptions,
  feedback: Feedback = silent,
): CreateWriter {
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
