// The public header block and the variable-length records (ASPRS LAS 1.4 R15, sections 2.4 to 2.7).
import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { refuseUnreadFormat } from "../../unread-formats.ts";
import { damaged, paddedText, readBytes, truncated } from "../bytes.ts";
import { ENCODING, type LasRecord } from "./details.ts";
import { isExtended, RECORD_LENGTHS, type Lattice, type Triple } from "./layout.ts";

export interface LasHeader {
  minorVersion: number;
  fileSourceId: number;
  globalEncoding: number;
  projectId: Buffer;
  systemId: string;
  created: [number, number];
  headerLength: number;
  pointsStart: number;
  recordCount: number;
  pointFormat: number;
  compressed: boolean;
  recordLength: number;
  points: number;
  lattice: Lattice;
  /** The least x, y and z, then the greatest. */
  bounds: number[];
  waveformStart: number;
  extendedStart: number;
  extendedCount: number;
}

export const headerLengthOf = (minorVersion: number) =>
  minorVersion >= 4 ? 375 : minorVersion === 3 ? 235 : 227;
const recordHeadLength = (extended: boolean) => (extended ? 60 : 54);

/** Real files have a few dozen at most. */
const MAX_RECORDS = 10_000;

function parseHeader(bytes: Buffer): LasHeader {
  const minorVersion = bytes[25];
  const headerLength = bytes.readUInt16LE(94);
  // Some writers claim a version whose later fields they leave out.
  const has = (minor: number) => minorVersion >= minor && headerLength >= headerLengthOf(minor);
  const long = (at: number) => Number(bytes.readBigUInt64LE(at));
  const doubles = (at: number, step: number) =>
    [0, 1, 2].map((i) => bytes.readDoubleLE(at + i * step)) as Triple;
  return {
    minorVersion,
    fileSourceId: bytes.readUInt16LE(4),
    globalEncoding: minorVersion >= 2 ? bytes.readUInt16LE(6) : 0,
    projectId: Buffer.from(bytes.subarray(8, 24)),
    systemId: paddedText(bytes, 26, 32),
    created: [bytes.readUInt16LE(90), bytes.readUInt16LE(92)],
    headerLength,
    pointsStart: bytes.readUInt32LE(96),
    recordCount: bytes.readUInt32LE(100),
    pointFormat: bytes[104] & 63,
    compressed: bytes[104] >= 64,
    recordLength: bytes.readUInt16LE(105),
    points: (has(4) && long(247)) || bytes.readUInt32LE(107),
    lattice: { scale: doubles(131, 8), offset: doubles(155, 8) },
    bounds: [...doubles(187, 16), ...doubles(179, 16)],
    waveformStart: has(3) ? long(227) : 0,
    extendedStart: has(4) ? long(235) : 0,
    extendedCount: has(4) ? bytes.readUInt32LE(243) : 0,
  };
}

function faultOf(header: LasHeader): string | undefined {
  const { pointFormat, recordLength, lattice } = header;
  if (pointFormat > 10) return `its point format is ${pointFormat}, and LAS has only 0 to 10`;
  if (recordLength < RECORD_LENGTHS[pointFormat]) {
    return `its records have ${recordLength} bytes, and format ${pointFormat} needs ${RECORD_LENGTHS[pointFormat]}`;
  }
  if (!lattice.scale.every((scale) => scale !== 0 && Number.isFinite(scale * 2 ** 32))) {
    return `its coordinate scale is ${lattice.scale.join(", ")}`;
  }
  if (!lattice.offset.every((offset) => Number.isFinite(2 * offset))) {
    return `its coordinate offset is ${lattice.offset.join(", ")}`;
  }
  if (header.headerLength < headerLengthOf(0) || header.pointsStart < header.headerLength) {
    return "its points are said to start inside its header";
  }
  return undefined;
}

export function readHeader(path: string, size: number): LasHeader {
  const bytes = Buffer.alloc(headerLengthOf(4));
  readBytes(path, 0, Math.min(size, bytes.length)).copy(bytes);
  if (bytes.toString("latin1", 0, 4) !== "LASF") {
    refuseUnreadFormat(path);
    throw new Refusal(
      `${baseName(path)} is not a LAS or LAZ file: it lacks the signature "LASF". ` +
        "Check that it is the right file, and that its download did not fail.",
    );
  }
  if (size < headerLengthOf(0)) throw truncated(path, "it ends inside its header");
  if (bytes[24] !== 1 || bytes[25] > 5) {
    throw new Refusal(
      `${baseName(path)} says that it is LAS ${bytes[24]}.${bytes[25]}. Export it as LAS 1.0 to 1.5.`,
    );
  }
  const header = parseHeader(bytes);
  const fault = faultOf(header);
  if (fault) throw damaged(path, fault);
  if (header.pointsStart > size) {
    throw truncated(path, `the header promises ${header.points} points, the file holds 0`);
  }
  return header;
}

function readRun(path: string, start: number, end: number, count: number, extended: boolean) {
  const records: LasRecord[] = [];
  const headLength = recordHeadLength(extended);
  for (let at = start; records.length < Math.min(count, MAX_RECORDS) && at + headLength <= end;) {
    const head = readBytes(path, at, headLength);
    const length = extended ? Number(head.readBigUInt64LE(20)) : head.readUInt16LE(20);
    const position = at + headLength;
    if (position + length > end) break;
    records.push({
      userId: paddedText(head, 2, 16),
      recordId: head.readUInt16LE(18),
      description: paddedText(head, headLength - 32, 32),
      extended,
      data: { path, position, length },
    });
    at = position + length;
  }
  return records;
}

/** Where the first of the things that may follow the points starts. */
export function pointsEnd(header: LasHeader, size: number): number {
  const starts = [
    header.extendedCount > 0 ? header.extendedStart : 0,
    header.globalEncoding & ENCODING.waveformsInside ? header.waveformStart : 0,
  ];
  return Math.min(size, ...starts.filter((start) => start >= header.pointsStart));
}

export function readRecords(path: string, header: LasHeader, size: number, feedback: Feedback) {
  const { headerLength, pointsStart, recordCount, extendedCount, waveformStart } = header;
  const records = readRun(path, headerLength, pointsStart, recordCount, false);
  if (header.extendedStart >= pointsStart) {
    records.push(...readRun(path, header.extendedStart, size, extendedCount, true));
  }
  if (records.length < recordCount + extendedCount) {
    feedback.warn(
      `The header of ${baseName(path)} lists ${recordCount + extendedCount} records of metadata, and ` +
        `only ${records.length} are whole. Its CRS or extra attributes may be missing: check them.`,
    );
  }
  const hasSamples = header.globalEncoding & ENCODING.waveformsInside;
  if (extendedCount === 0 && hasSamples && waveformStart >= pointsStart) {
    records.push(...readRun(path, waveformStart, size, 1, true));
  }
  return records;
}

export function recordHead(record: LasRecord): Buffer {
  const head = Buffer.alloc(recordHeadLength(record.extended));
  head.write(record.userId, 2, 16, "latin1");
  head.writeUInt16LE(record.recordId, 18);
  if (record.extended) head.writeBigUInt64LE(BigInt(record.data.length), 20);
  else head.writeUInt16LE(record.data.length, 20);
  head.write(record.description, head.length - 32, 32, "latin1");
  return head;
}

/** `returns` counts the points by their return number, from 0. */
export function headerBytes(header: LasHeader, returns: ArrayLike<number>): Buffer {
  const bytes = Buffer.alloc(headerLengthOf(4));
  const long = (value: number, at: number) => bytes.writeBigUInt64LE(BigInt(value), at);
  bytes.write("LASF");
  bytes.writeUInt16LE(header.fileSourceId, 4);
  bytes.writeUInt16LE(header.globalEncoding, 6);
  header.projectId.copy(bytes, 8);
  bytes.set([1, header.minorVersion], 24);
  bytes.write(header.systemId, 26, 32, "latin1");
  bytes.write("Thalweg", 58);
  header.created.forEach((value, i) => bytes.writeUInt16LE(value, 90 + 2 * i));
  bytes.writeUInt16LE(header.headerLength, 94);
  bytes.writeUInt32LE(header.pointsStart, 96);
  bytes.writeUInt32LE(header.recordCount, 100);
  bytes[104] = header.pointFormat + (header.compressed ? 128 : 0);
  bytes.writeUInt16LE(header.recordLength, 105);
  if (!isExtended(header.pointFormat) && header.points < 2 ** 32) {
    bytes.writeUInt32LE(header.points, 107);
    for (let i = 0; i < 5; i++) bytes.writeUInt32LE(returns[i + 1], 111 + 4 * i);
  }
  for (let axis = 0; axis < 3; axis++) {
    bytes.writeDoubleLE(header.lattice.scale[axis], 131 + 8 * axis);
    bytes.writeDoubleLE(header.lattice.offset[axis], 155 + 8 * axis);
    bytes.writeDoubleLE(header.bounds[axis + 3], 179 + 16 * axis);
    bytes.writeDoubleLE(header.bounds[axis], 187 + 16 * axis);
  }
  long(header.waveformStart, 227);
  long(header.extendedStart, 235);
  bytes.writeUInt32LE(header.extendedCount, 243);
  long(header.points, 247);
  for (let i = 0; i < 15; i++) long(returns[i + 1], 255 + 8 * i);
  return bytes.subarray(0, header.headerLength);
}
