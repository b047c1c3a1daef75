// A number that tiles work out for each point, and its way back to the points in the cloud's order.
import fs from "node:fs";
import path from "node:path";
import { readBytes } from "../../io/system/files.ts";
import type { TileJob, TilePiece, TilePoints } from "./run.ts";

/** The points of one block that a tile has values for. The file has those, then their places. */
export interface ValueRun {
  block: number;
  count: number;
  position: number;
}

const FILE = "point-values";

function pick(
  values: ArrayLike<number>,
  own: Uint8Array,
  first: number,
  rows: Uint32Array,
  { values: keptValues, rows: keptRows }: { values: Float64Array; rows: Uint32Array },
): number {
  let count = 0;
  for (let i = 0, point = first; i < rows.length; i++, point++) {
    keptValues[count] = values[point];
    keptRows[count] = rows[i];
    count += own[point] & +!Number.isNaN(values[point]);
  }
  return count;
}

/**
 * Keeps the values of the tile's own points. NaN is no value, and takes no space. A tile that keeps
 * several kinds of value gives each a `name`.
 */
export function keepPointValues(
  job: TileJob,
  { columns, runs }: TilePoints<never>,
  values: ArrayLike<number>,
  own = job.owns(columns.x, columns.y),
  name = FILE,
): ValueRun[] {
  const longest = runs.reduce((most, run) => Math.max(most, run.rows.length), 0);
  const [keptValues, keptRows] = [new Float64Array(longest), new Uint32Array(longest)];
  const file = fs.openSync(path.join(job.folder, name), "w");
  let [first, position] = [0, 0];
  const kept = runs.map(({ block, rows }): ValueRun => {
    const count = pick(values, own, first, rows, { values: keptValues, rows: keptRows });
    fs.writeFileSync(file, keptValues.subarray(0, count));
    fs.writeFileSync(file, keptRows.subarray(0, count));
    first += rows.length;
    position += 12 * count;
    return { block, count, position: position - 12 * count };
  });
  fs.closeSync(file);
  return kept.filter((run) => run.count > 0);
}

/** Gives the values of the `count` points in a block's batch, with NaN where no tile kept one. */
export type PointValues = (block: number, count: number) => Float64Array;

export function pointValuesOf(
  pieces: readonly TilePiece<{ runs: ValueRun[] }>[],
  name = FILE,
): PointValues {
  const byBlock = new Map<number, (ValueRun & { file: string })[]>();
  for (const { folder, summary } of pieces) {
    const file = path.join(folder, name);
    for (const run of summary.runs) {
      byBlock.set(run.block, [...(byBlock.get(run.block) ?? []), { ...run, file }]);
    }
  }
  return (block, count) => {
    const runs = byBlock.get(block) ?? [];
    if (runs[0]?.count === count) {
      const { buffer, byteOffset } = readBytes(runs[0].file, runs[0].position, 8 * count);
      return new Float64Array(buffer, byteOffset, count);
    }
    const all = new Float64Array(count).fill(NaN);
    for (const run of runs) {
      const { buffer, byteOffset } = readBytes(run.file, run.position, 12 * run.count);
      const values = new Float64Array(buffer, byteOffset, run.count);
      const rows = new Uint32Array(buffer, byteOffset + 8 * run.count, run.count);
      for (let i = 0; i < rows.length; i++) all[rows[i]] = values[i];
    }
    return all;
  };
}
