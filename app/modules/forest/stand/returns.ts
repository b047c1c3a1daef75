// Gathers the returns of a piece by cell or plot, and keeps those of plots until all pieces are done.
import fs from "node:fs";
import path from "node:path";
import { hasAttribute } from "../../../io/cloud/index.ts";
import { readBytes } from "../../../io/system/files.ts";
import type { Shapes, TileJob, TilePiece } from "../../../sdk/clouds/index.ts";
import type { HeightPoints, Heights } from "./heights.ts";
import { FIRST_RETURN } from "./marks.ts";
import type { Returns, Sample } from "../methods/metrics.ts";

export type MeasuredPoints = HeightPoints & { columns: { intensity?: Float64Array } };

export function measuredPoints(heights: Heights, job: TileJob, shapes?: Shapes): MeasuredPoints {
  const attributes = hasAttribute(job.cloud, "intensity") ? (["intensity"] as const) : [];
  return heights.of(job, { attributes, shapes });
}

/** The returns at these places among the points. */
export function returnsAt(points: MeasuredPoints, rows: Uint32Array): Returns {
  const [{ intensity }, { heights: all, marks }] = [points.columns, points];
  const heights = new Float64Array(rows.length);
  const [intensities, firsts] = [new Float32Array(rows.length), new Uint8Array(rows.length)];
  for (let i = 0; i < rows.length; i++) {
    heights[i] = all[rows[i]];
    intensities[i] = intensity ? intensity[rows[i]] : NaN;
    firsts[i] = (marks[rows[i]] & FIRST_RETURN) / FIRST_RETURN;
  }
  return { heights, intensities, firsts };
}

/** Marks with 1 the piece's own points that have a height. */
export function ownWithHeight({ own, heights }: HeightPoints): Uint8Array {
  const chosen = new Uint8Array(own.length);
  for (let i = 0; i < own.length; i++) chosen[i] = Number.isNaN(heights[i]) ? 0 : own[i];
  return chosen;
}

/** The places of the points in each group that has any, by a counting sort. Group -1 is none. */
export function* byGroup(groups: Int32Array, count: number): Iterable<[number, Uint32Array]> {
  const { rows, ends } = sortByGroup(groups, count);
  for (let group = 0, start = 0; group < count; start = ends[group++]) {
    if (ends[group] > start) yield [group, rows.subarray(start, ends[group])];
  }
}

function sortByGroup(groups: Int32Array, count: number) {
  // Each group's start at first, which becomes its end as the group is filled.
  const ends = new Uint32Array(count + 1);
  for (let i = 0; i < groups.length; i++) if (groups[i] >= 0) ends[groups[i] + 1]++;
  for (let group = 0; group < count; group++) ends[group + 1] += ends[group];
  const rows = new Uint32Array(ends[count]);
  for (let i = 0; i < groups.length; i++) if (groups[i] >= 0) rows[ends[groups[i]]++] = i;
  return { rows, ends };
}

/** Where a piece has kept returns of a plot. */
export interface KeptReturns {
  plot: number;
  count: number;
  position: number;
}

const FILE = "returns";
const BYTES_PER_RETURN = 8 + 4 + 1;

export function keepReturns(
  { folder }: TileJob,
  points: MeasuredPoints,
  plots: Iterable<[number, Uint32Array]>,
): KeptReturns[] {
  const file = fs.openSync(path.join(folder, FILE), "w");
  let end = 0;
  const kept = Array.from(plots, ([plot, rows]) => {
    const { heights, intensities, firsts } = returnsAt(points, rows);
    for (const column of [heights, intensities, firsts]) fs.writeFileSync(file, column);
    const position = end;
    end += BYTES_PER_RETURN * rows.length;
    return { plot, count: rows.length, position };
  });
  fs.closeSync(file);
  return kept;
}

function readReturns(file: string, { count, position }: KeptReturns): Returns {
  const { buffer, byteOffset } = readBytes(file, position, BYTES_PER_RETURN * count);
  return {
    heights: new Float64Array(buffer, byteOffset, count),
    intensities: new Float32Array(buffer, byteOffset + 8 * count, count),
    firsts: new Uint8Array(buffer, byteOffset + 12 * count, count),
  };
}

/** Gives a function from a plot to its returns. Those from several pieces are read as they are needed. */
export function samplesOf(pieces: readonly TilePiece<{ kept: KeptReturns[] }>[]) {
  const readers = new Map<number, (() => Returns)[]>();
  for (const { folder, summary } of pieces) {
    for (const kept of summary.kept) {
      const read = () => readReturns(path.join(folder, FILE), kept);
      if (!readers.get(kept.plot)?.push(read)) readers.set(kept.plot, [read]);
    }
  }
  return (plot: number): Sample => {
    const own = readers.get(plot) ?? [];
    if (own.length === 1) return [own[0]()];
    return {
      *[Symbol.iterator]() {
        for (const read of own) yield read();
      },
    };
  };
}
