// What the readers of meshes share.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { counted } from "../../common/numbers.ts";
import { baseName } from "../../common/paths.ts";
import type { MeshGeometry } from "../../math/mesh/geometry.ts";
import { readBytes, requireFile } from "../system/files.ts";
import { Words } from "../text/words.ts";
import type { MeshDataset, StepValues } from "./mesh-file.ts";

export type Warnings = Pick<Feedback, "warn">;

/** No reader keeps its file open between steps, so that a model can still write to it. */

export const BED = "Bed Elevation";
export const LARGEST_ARRAY_BYTES = 2 ** 30;

const CURE = "Check that the file was copied whole, or write it again from the model.";
const CHUNK_BYTES = 2 ** 20;

export const damagedFile = (path: string, problem: string): Refusal =>
  new Refusal(`${baseName(path)} is damaged or truncated: ${problem}. ${CURE}`);

export function warnIncomplete(path: string, steps: number, feedback: Warnings): void {
  feedback.warn(
    `${baseName(path)} is incomplete, and was read as far as its ${counted(steps, "whole step")}. ` +
      "The model may still be running, or was stopped.",
  );
}

/** The bytes start a buffer of their own, so any typed array can be laid over them. */
export function readExactly(path: string, start: number, length: number, what: string): Buffer {
  if (start + length <= requireFile(path).size) {
    const bytes = readBytes(path, start, length, Buffer.allocUnsafeSlow(length));
    if (bytes.length === length) return bytes;
  }
  throw damagedFile(path, `it ends within ${what}`);
}

/** Takes over the bytes, which must be aligned to `size`. */
export function asReals(bytes: Buffer, size: number, bigEndian: boolean): StepValues {
  if (bigEndian && size === 4) bytes.swap32();
  if (bigEndian && size === 8) bytes.swap64();
  const Reals = size === 4 ? Float32Array : Float64Array;
  return new Reals(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / size);
}

/** The words from one byte of a file up to another. */
export function wordsBetween(path: string, start: number, end: number): Words {
  function* chunks() {
    for (let at = start; at < end; at += CHUNK_BYTES)
      yield readBytes(path, at, Math.min(CHUNK_BYTES, end - at));
  }
  return new Words({ name: baseName(path), size: end - start, chunks }, CURE);
}

/** One column of a table that is stored row by row. */
export function column(table: ArrayLike<number>, columns: number, index: number): Float64Array {
  const values = new Float64Array(Math.floor(table.length / columns));
  for (let row = 0; row < values.length; row++) values[row] = table[row * columns + index];
  return values;
}

export function fixedDataset(
  name: string,
  location: MeshDataset["location"],
  values: () => StepValues,
  unit = "",
): MeshDataset {
  const read = () => ({ components: [values()] });
  return { name, location, kind: "scalar", unit, times: [0], read };
}

/**
 * The faces of a table with `width` corners to a row, which counts nodes from `first`.
 * Rows are padded with NaN or negative numbers.
 */
export function facesFromTable(
  path: string,
  table: ArrayLike<number>,
  { width, first, nodes }: { width: number; first: number; nodes: number },
): Pick<MeshGeometry, "starts" | "corners"> {
  const faces = width > 0 ? Math.floor(table.length / width) : 0;
  const starts = new Uint32Array(faces + 1);
  const corners = new Uint32Array(table.length);
  let count = 0;
  for (let face = 0; face < faces; face++) {
    for (let at = face * width; at < (face + 1) * width; at++) {
      if (!(table[at] >= 0)) continue;
      const node = table[at] - first;
      if (node < 0 || node >= nodes || !Number.isInteger(node))
        throw damagedFile(path, `face ${face + 1} has the node ${table[at]}, which the mesh lacks`);
      corners[count++] = node;
    }
    if (count - starts[face] < 3) throw damagedFile(path, `face ${face + 1} has under 3 corners`);
    starts[face + 1] = count;
  }
  return { starts, corners: count < corners.length ? corners.slice(0, count) : corners };
}

/** Milliseconds since 1970 of a year, month, day, hour, minute and second, if that is a date. */
export function utcTime(parts: ArrayLike<number>): number | undefined {
  const [year, month, day, hour, minute, second] = Array.from(parts);
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const isDay =
    year > 0 && year < 1e4 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  const isTime = Math.min(hour, minute, second) >= 0 && hour <= 24 && minute < 60 && second <= 60;
  if (!isDay || !isTime) return undefined;
  return date.getTime() + ((hour * 60 + minute) * 60 + second) * 1000;
}

/** The dataset with only some of its steps. */
export const withSteps = (dataset: MeshDataset, steps: number[]): MeshDataset => ({
  ...dataset,
  times: steps.map((step) => dataset.times[step]),
  read: (step) => dataset.read(steps[step]),
});

/** Interpolation needs times that rise. A restarted run repeats some, and its later steps count. */
export function inTimeOrder(path: string, dataset: MeshDataset, feedback: Warnings): MeshDataset {
  const { times, name } = dataset;
  const kept: number[] = [];
  let next = Infinity;
  for (let step = times.length - 1; step >= 0; step--) {
    if (!Number.isFinite(times[step]))
      throw damagedFile(path, `step ${step + 1} of ${name} has no valid time`);
    if (times[step] >= next) continue;
    kept.push(step);
    next = times[step];
  }
  if (kept.length === times.length) return dataset;
  feedback.warn(
    `The times in ${baseName(path)} repeat or go back, as after a restart. The later steps were ` +
      `kept, which leaves out ${counted(times.length - kept.length, "step")}.`,
  );
  return withSteps(dataset, kept.reverse());
}
