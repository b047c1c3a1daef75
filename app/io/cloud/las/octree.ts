// The octree of a COPC file (COPC 1.0), which says where each chunk lies and how coarse it is.
import { readBytes } from "../../system/files.ts";
import type { Bounds } from "../batch.ts";
import type { OctreeNode } from "../cloud.ts";
import { dataOf, isRecord } from "./details.ts";
import type { LasSource } from "./source.ts";

const INFO_BYTES = 160;
const ENTRY_BYTES = 32;
/** In place of a number of points: the entry leads to another page. */
const PAGE = -1;

/** The entries that have points, in the order of their chunks. */
function readEntries({ path, size }: LasSource, info: Buffer): Buffer[] | undefined {
  const whole = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at));
  const pages = [[whole(info, 40), whole(info, 48)]];
  const entries: Buffer[] = [];
  let unread = size;
  for (const [position, length] of pages) {
    // Pages that lead round in a circle would add up to more than the file.
    if (length < 0 || position + length > size || (unread -= length) < 0) return undefined;
    const page = readBytes(path, position, length);
    for (let at = 0; at + ENTRY_BYTES <= page.length; at += ENTRY_BYTES) {
      const entry = page.subarray(at, at + ENTRY_BYTES);
      const points = entry.readInt32LE(28);
      if (points === PAGE) pages.push([whole(entry, 16), entry.readInt32LE(24)]);
      else if (points > 0) entries.push(entry);
    }
  }
  return entries.sort((a, b) => whole(a, 16) - whole(b, 16));
}

/** A node for each block. Undefined if there is no octree, or it does not fit the file. */
export function readOctree(
  source: LasSource,
  blockPoints: readonly number[],
): OctreeNode[] | undefined {
  const record = source.records.find(isRecord("copc", 1));
  if (record?.data.length !== INFO_BYTES) return undefined;
  const info = dataOf(record);
  const entries = readEntries(source, info);
  if (entries?.length !== blockPoints.length) return undefined;
  if (entries.some((entry, i) => entry.readInt32LE(28) !== blockPoints[i])) return undefined;

  const { bounds: stated, lattice } = source.header;
  const halfSide = info.readDoubleLE(24);
  const nodes = entries.map((entry) => {
    const level = entry.readInt32LE(0);
    const side = (2 * halfSide) / 2 ** level;
    const [cube, bounds] = [[...stated], [...stated]] as Bounds[];
    for (let axis = 0; axis < 3; axis++) {
      const low = info.readDoubleLE(8 * axis) - halfSide + side * entry.readInt32LE(4 + 4 * axis);
      // Rounding to the lattice can put a point just outside its cube.
      const slack = Math.abs(lattice.scale[axis]);
      [cube[axis], cube[axis + 3]] = [low - slack, low + side + slack];
      bounds[axis] = Math.max(low, stated[axis]) - slack;
      bounds[axis + 3] = Math.min(low + side, stated[axis + 3]) + slack;
    }
    return { level, cube, bounds };
  });
  const isSound = ({ bounds }: OctreeNode) => [0, 1, 2].every((i) => bounds[i] <= bounds[i + 3]);
  return nodes.every(isSound) ? nodes : undefined;
}
