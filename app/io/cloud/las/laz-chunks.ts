// Finds the chunks of a LAZ file: from its table, or by walking through them if that is lost.
import { decodeLazTable, finishDecodingChunk, startDecodingChunk } from "../../../../native/laz.ts";
import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { requireMemory } from "../../system/memory.ts";
import { damaged, readBytes, truncated } from "../bytes.ts";
import { unfilledBytes } from "../recycling.ts";
import { dataOf } from "./details.ts";
import { isExtended } from "./layout.ts";
import { compressorOf, isLazRecord, ITEMS_START, itemsOf, VARYING_CHUNKS } from "./laz-format.ts";
import type { LasSource } from "./source.ts";

export interface Chunk {
  position: number;
  bytes: number;
  points: number;
  /** The file ends inside it. */
  cut?: boolean;
}

export interface Packing {
  chunkPoints: number;
  plainChannels: boolean;
}

/** Identical points pack to about a thousand in a byte, and nothing packs better. */
const MAX_POINTS_PER_BYTE = 2000;
/** A chunk is decoded whole. Writers use 50,000 points, and COPC about 100,000. */
const MAX_CHUNK_BYTES = 2 ** 30;
/** The table's coder spends at most about nine bytes on a chunk. */
const MAX_TABLE_BYTES_PER_CHUNK = 16;

export function readPacking({ path, records, layout }: LasSource): Packing {
  const record = records.find((each) => isLazRecord(each) && !each.extended);
  const data = record ? dataOf(record) : Buffer.alloc(0);
  const expected = itemsOf(layout);
  if (data.length < ITEMS_START + 6 * expected.length) {
    throw damaged(path, "it is compressed, but does not say how");
  }
  const word = (item: number, part: number) => data.readUInt16LE(ITEMS_START + 6 * item + 2 * part);
  if (data.readUInt16LE(0) === 1 || word(0, 2) === 1) {
    throw new Refusal(
      `${baseName(path)} was packed by LASzip 1.x, whose files cannot be read. Unpack it with a current LASzip.`,
    );
  }
  const plainChannels = isExtended(layout.format) && word(0, 2) === 4;
  // Some writers of COPC give 0 for chunks of varying length.
  const chunkPoints = data.readUInt32LE(12) || VARYING_CHUNKS;
  const fits =
    data.readUInt32LE(0) === compressorOf(layout.format) &&
    data.readUInt16LE(32) === expected.length &&
    expected.every(
      ([type, size, version], i) =>
        word(i, 0) === type && word(i, 1) === size && word(i, 2) === (plainChannels ? 4 : version),
    );
  if (!fits) throw damaged(path, `its compression does not suit point format ${layout.format}`);
  return { chunkPoints, plainChannels };
}

export function startDecoding(
  { path, layout: { format, recordLength } }: LasSource,
  { plainChannels }: Packing,
  { position, bytes, points }: Chunk,
  skippedLayers = 0,
) {
  const packed = readBytes(path, position, bytes, unfilledBytes(bytes));
  return startDecodingChunk({ format, recordLength, plainChannels, skippedLayers, packed, points });
}

function checkChunk({ path, layout }: LasSource, { bytes, points }: Omit<Chunk, "position">) {
  const unpacked = points * layout.recordLength;
  if (points > (bytes + 1) * MAX_POINTS_PER_BYTE || Math.max(bytes, unpacked) > MAX_CHUNK_BYTES) {
    throw damaged(path, `a chunk of ${bytes} bytes is said to hold ${points} points`);
  }
  requireMemory(unpacked, `Unpacking ${baseName(path)}`, "Pack it again in smaller chunks.");
}

/** The bytes and, where they vary, the points of each chunk. Undefined if there is no whole table. */
function readTable({ path, size, header }: LasSource, varying: boolean) {
  const first = header.pointsStart + 8;
  if (first > size) return undefined;
  const pointer = (at: number) => Number(readBytes(path, at, 8).readBigInt64LE());
  const given = pointer(header.pointsStart);
  const start = given === -1 ? pointer(size - 8) : given;
  if (start < first || start + 8 > size) return undefined;
  const head = readBytes(path, start, 8);
  const count = head.readUInt32LE(4);
  // Each chunk starts with one whole record, though a last one may be empty.
  if (head.readUInt32LE(0) !== 0 || (count - 1) * header.recordLength > start - first) {
    return undefined;
  }
  const length = Math.min(size - start - 8, (count + 1) * MAX_TABLE_BYTES_PER_CHUNK);
  const table = {
    chunkBytes: new Uint32Array(count),
    chunkPoints: varying ? new Uint32Array(count) : undefined,
  };
  const whole =
    count === 0 || decodeLazTable({ packed: readBytes(path, start + 8, length), ...table });
  const packedBytes = table.chunkBytes.reduce((sum, bytes) => sum + bytes, 0);
  return whole && first + packedBytes <= start ? table : undefined;
}

/** The points that a chunk of formats 6 to 10 says it has. */
function statedPoints({ path, size, header }: LasSource, position: number): number {
  const at = position + header.recordLength;
  return at + 4 <= size ? readBytes(path, at, 4).readUInt32LE() : 0;
}

function walkChunks(source: LasSource, packing: Packing): Chunk[] {
  const { size, header } = source;
  const chunks: Chunk[] = [];
  let [position, left] = [header.pointsStart + 8, header.points || Infinity];
  while (left > 0 && position < size) {
    const full = isExtended(header.pointFormat)
      ? statedPoints(source, position)
      : packing.chunkPoints;
    const points = Math.min(full, left);
    // Even noise grows by less than half when it is packed.
    const bytes = Math.min(size - position, 2 * (points + 200) * header.recordLength);
    if (points === 0 || 2 * points * header.recordLength > MAX_CHUNK_BYTES) break;
    const read = finishDecodingChunk({
      ticket: startDecoding(source, packing, { position, bytes, points }),
      records: unfilledBytes(points * header.recordLength),
    });
    if (read.points < points) {
      if (read.points) chunks.push({ position, bytes, points: read.points, cut: true });
      break;
    }
    chunks.push({ position, bytes: read.bytes, points });
    position += read.bytes;
    left -= points;
  }
  return chunks;
}

const pointsIn = (chunks: Chunk[]) => chunks.reduce((sum, chunk) => sum + chunk.points, 0);

export function findChunks(source: LasSource, packing: Packing): Chunk[] {
  const { path, header, salvage, feedback } = source;
  const table = readTable(source, packing.chunkPoints === VARYING_CHUNKS);
  const promise = `the header promises ${header.points} points`;
  if (!table) {
    if (header.points === 0 && source.size <= header.pointsStart + 16) return [];
    if (!salvage)
      throw truncated(path, `${promise}, and the table of their chunks is missing`, true);
    const chunks = walkChunks(source, packing);
    feedback.warn(`${baseName(path)} is truncated: ${promise}, and ${pointsIn(chunks)} were read.`);
    return chunks;
  }
  let [position, left] = [header.pointsStart + 8, header.points];
  const chunks: Chunk[] = [];
  table.chunkBytes.forEach((bytes, i) => {
    const isLast = i === table.chunkBytes.length - 1;
    const stated = () =>
      bytes === 0 ? 0 : isExtended(header.pointFormat) ? statedPoints(source, position) : left;
    const points = table.chunkPoints?.[i] ?? (isLast ? stated() : packing.chunkPoints);
    const unknown = points < 0 || (points === 0 && bytes > header.recordLength + 100);
    if (unknown || (!table.chunkPoints && points > packing.chunkPoints)) {
      throw damaged(path, `${promise}, which its ${table.chunkBytes.length} chunks cannot hold`);
    }
    checkChunk(source, { bytes, points });
    if (points > 0) chunks.push({ position, bytes, points });
    position += bytes;
    left -= points;
  });
  const counts = `${promise}, the file holds ${pointsIn(chunks)}`;
  if (left > 0 && !salvage) throw truncated(path, counts, true);
  if (left !== 0)
    feedback.warn(`The header count of ${baseName(path)} is wrong: ${counts}. All were read.`);
  return chunks;
}
