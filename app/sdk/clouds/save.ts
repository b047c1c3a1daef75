// Writing a tool's cloud.
import fs from "node:fs";
import path from "node:path";
import { stem } from "../../common/paths.ts";
import type { Refusal } from "../../common/errors.ts";
import { step, type Feedback } from "../../common/feedback.ts";
import type { ToolContext } from "../tool.ts";
import { blocksByFile, fileOfCloud, prepareCloudOutput, writeCloud } from "../../io/cloud/index.ts";
import { hasAttribute, storedPoints } from "../../io/cloud/index.ts";
import type { Attribute, Batch, Cloud, CloudOutputOptions } from "../../io/cloud/index.ts";
import type { Edit, WriteRequest } from "../../io/cloud/index.ts";
import { withExtension } from "../../io/system/files.ts";
import { uniqueNames } from "../../io/vector/index.ts";
import { noPointsLeft } from "./extent.ts";

export interface SaveRequest extends WriteRequest {
  /** The file's name without its ending. By default `cloud`. */
  name?: string;
  /** What to say if no point is kept. */
  ifEmpty?(): Refusal;
}

export interface Saved {
  path: string;
  points: number;
}

const endingOf = ({ format = "las" }: CloudOutputOptions) => `.${format}`;

/** The name of the file that `saveCloud` writes. */
export const cloudFileName = (options: CloudOutputOptions, name = "cloud") =>
  name + endingOf(options);

/** The name of what `saveFileByFile` writes. */
export const fileOrFolderName = (cloud: Cloud, options: CloudOutputOptions, name: string) =>
  cloud.isCollection ? name : cloudFileName(options, name);

/** Writes a cloud as `cloudOutputParams` ask. Refuses to write no points. */
export function saveCloud(
  cloud: Cloud,
  options: CloudOutputOptions,
  context: ToolContext,
  { name, edit, blocks, recycles, ifEmpty, feedback = context }: SaveRequest = {},
): Saved {
  const file = context.output(cloudFileName(options, name));
  const points = writeCloud(file, cloud, options, {
    edit,
    blocks,
    recycles,
    feedback: step(feedback, 0, 1, "Writing"),
  });
  if (points === 0) throw ifEmpty?.() ?? noPointsLeft(cloud);
  return { path: file, points };
}

/**
 * Like `saveCloud`, but a collection becomes a folder with a file for each of its files. `describe`
 * says what `edit` makes of the cloud, or of one file.
 */
export function saveFileByFile(
  cloud: Cloud,
  options: CloudOutputOptions,
  context: ToolContext,
  request: {
    name: string;
    edit: Edit;
    describe(part: Cloud): Cloud;
    feedback: Feedback;
    recycles?: boolean;
  },
): Saved {
  const { name, edit, describe, feedback, recycles } = request;
  if (!cloud.isCollection) return saveCloud(describe(cloud), options, context, request);
  const names = uniqueNames(cloud.files.map((file) => stem(file.name)));
  const blocks = blocksByFile(cloud);
  let points = 0;
  names.forEach((own, file) => {
    const target = context.output(path.join(name, own + endingOf(options)));
    points += writeCloud(target, describe(fileOfCloud(cloud, file)), options, {
      recycles,
      edit: (batch, block) => edit(batch, blocks.get(file)![block]),
      feedback: step(feedback, file / names.length, (file + 1) / names.length, "Writing"),
    });
  });
  if (points === 0) throw noPointsLeft(cloud);
  return { path: context.output(name), points };
}

export interface Part {
  /** The file's name without its ending. */
  name: string;
  /** The blocks that may hold its points. */
  blocks: readonly number[];
  pick(batch: Batch): Batch;
  /** Asked once all its points have been picked. If not, it gets no file. */
  isWanted?(): boolean;
}

/** Each holds back up to a chunk of points, or keeps a file open. */
const FILES_AT_ONCE = 64;

/** Writes parts of a cloud into a folder, and gives the points in each. An empty one gets no file. */
export function saveParts(
  cloud: Cloud,
  parts: readonly Part[],
  options: CloudOutputOptions,
  folder: string,
  feedback: Feedback,
): number[] {
  fs.mkdirSync(folder, { recursive: true });
  const create = prepareCloudOutput(cloud, options, step(feedback, 0, 0, "Writing"));
  const counts: number[] = [];
  for (let first = 0; first < parts.length; first += FILES_AT_ONCE) {
    const group = parts.slice(first, first + FILES_AT_ONCE).map((part) => ({
      ...part,
      blocks: new Set(part.blocks),
      writer: undefined as ReturnType<typeof create> | undefined,
    }));
    const blocks = [...new Set(group.flatMap((part) => [...part.blocks]))].sort((a, b) => a - b);
    const progress = step(feedback, first / parts.length, (first + group.length) / parts.length);
    let place = 0;
    for (const batch of cloud.batches({ blocks, feedback: progress })) {
      for (const part of group.filter((each) => each.blocks.has(blocks[place]))) {
        const own = part.pick(batch);
        if (own.count === 0) continue;
        part.writer ??= create(path.join(folder, part.name + endingOf(options)), true);
        part.writer.write(own);
      }
      place++;
    }
    for (const { name, writer, isWanted } of group) {
      counts.push(writer?.close() ?? 0);
      if (!writer || (isWanted?.() ?? true)) continue;
      const file = path.join(folder, name + endingOf(options));
      for (const each of [file, withExtension(file, "prj"), withExtension(file, "wdp")]) {
        fs.rmSync(each, { force: true });
      }
    }
  }
  return counts;
}

export const CLASSIFICATION: Attribute = { name: "classification", type: "u8" };

/** The values `points` and `removed`. Those that a filter leaves out count as removed. */
export function keptAndRemoved(cloud: Cloud, points: number) {
  let given = storedPoints(cloud);
  for (const file of cloud.isCollection ? cloud.files : []) {
    if (!hasAttribute(file, "buffer")) continue;
    for (const batch of file.read([...file.blockPoints.keys()], ["buffer"])) {
      given -= batch.column("buffer").filter((flag) => flag === 1).length;
    }
  }
  return { points, removed: given - points };
}

export const KEPT_VALUES = {
  points: { label: "Points kept", headline: true },
  removed: { label: "Points removed", headline: true },
};

/** A folder of clouds is itself a cloud only if its files are LAS or LAZ. */
export function folderOutput(path: string, { format = "las" }: CloudOutputOptions) {
  return format.startsWith("la")
    ? path
    : { path, kind: "folder" as const, style: undefined, show: false };
}
