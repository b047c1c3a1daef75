// What a LAS file says besides its points, all of which a rewrite keeps.
import { readBytes } from "../bytes.ts";
import type { ExtraBytes, Lattice } from "./layout.ts";

export interface FileRange {
  path: string;
  position: number;
  length: number;
}

/** A variable-length record. The data of one that was read stay in its file until needed. */
export interface LasRecord {
  userId: string;
  recordId: number;
  description: string;
  /** It follows the points. */
  extended: boolean;
  data: Buffer | FileRange;
}

export interface LasDetails {
  minorVersion: number;
  pointFormat: number;
  /** Absent once the points have been moved. */
  lattice?: Lattice;
  /** The files of a collection lie on different lattices, so its points may not all fit this one. */
  mixedLattices?: boolean;
  extra: ExtraBytes;
  globalEncoding: number;
  fileSourceId: number;
  projectId: Buffer;
  systemId: string;
  /** The day of the year, and the year. */
  created: [number, number];
  /** Those that state the cloud's CRS. None if it has been declared or changed since. */
  crsRecords: LasRecord[];
  /** All but those for the CRS, extra bytes, LAZ and COPC. */
  otherRecords: LasRecord[];
  /** A file of waveform samples beside the cloud. */
  waveformPath?: string;
  /** The points refer to waveform samples that a collection cannot carry. */
  lostWaveforms?: boolean;
  /** Of a file as it is stored. */
  stored?: { compressed: boolean; copc: boolean; bounds: number[] };
}

/** The bits of the global encoding. */
export const ENCODING = {
  standardTime: 1,
  waveformsInside: 2,
  waveformsBeside: 4,
  wkt: 16,
  timeOffset: 64,
};

export const isRecord = (userId: string, recordId: number) => (record: LasRecord) =>
  record.userId === userId && record.recordId === recordId;

export const isWaveformRecord = (record: LasRecord) =>
  record.recordId === 65535 && record.extended && /^LAS(F)?_Spec$/i.test(record.userId);

export function dataOf({ data }: LasRecord): Buffer {
  return Buffer.isBuffer(data) ? data : readBytes(data.path, data.position, data.length);
}

export function newRecord(
  userId: string,
  recordId: number,
  description: string,
  data: Buffer,
): LasRecord {
  return { userId, recordId, description, extended: false, data };
}
