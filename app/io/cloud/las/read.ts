// Opens a LAS or LAZ file.
import { baseName } from "../../../common/paths.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { requireFile, sidecarOf } from "../../system/files.ts";
import { Batch, BLOCK_POINTS } from "../batch.ts";
import { readBytes, truncated } from "../bytes.ts";
import { blockSizes, type CloudFile } from "../cloud.ts";
import { unfilledBytes } from "../recycling.ts";
import { crsOfRecords, isCrsRecord } from "./crs-records.ts";
import { dataOf, ENCODING, isRecord, type LasRecord } from "./details.ts";
import { pointsEnd, readHeader, readRecords, type LasHeader } from "./header.ts";
import { describeExtraBytes, DESCRIPTOR_BYTES, hasWaveform } from "./layout.ts";
import { LasLayout, RECORD_LENGTHS, type ExtraBytes } from "./layout.ts";
import { isLazRecord } from "./laz-format.ts";
import { openLazPoints } from "./laz-read.ts";
import { readOctree } from "./octree.ts";
import type { LasPoints, LasSource } from "./source.ts";

const isExtraBytesRecord = isRecord("LASF_Spec", 4);
const isCopcRecord = (record: LasRecord) => record.userId === "copc";
/** As many as the longest record can have. */
const MAX_DESCRIPTOR_BYTES = 65535 * DESCRIPTOR_BYTES;

function readExtraBytes(name: string, header: LasHeader, records: LasRecord[], feedback: Feedback) {
  const parts = records
    .filter((record) => isExtraBytesRecord(record) && record.data.length <= MAX_DESCRIPTOR_BYTES)
    .map((record) => dataOf(record))
    .map((data) => data.subarray(0, data.length - (data.length % DESCRIPTOR_BYTES)));
  const length = header.recordLength - RECORD_LENGTHS[header.pointFormat];
  const extra: ExtraBytes = { length, descriptors: Buffer.concat(parts) };
  const usable = describeExtraBytes(extra).entries * DESCRIPTOR_BYTES;
  if (usable < extra.descriptors.length) {
    feedback.warn(
      `${name} describes extra attributes that its points do not hold. They are ignored.`,
    );
  }
  return { length, descriptors: extra.descriptors.subarray(0, usable) };
}

function countPoints({ path, size, header, salvage, feedback }: LasSource): number {
  const { points, recordLength } = header;
  const bytes = pointsEnd(header, size) - header.pointsStart;
  const found = Math.floor(bytes / recordLength);
  const counts = `the header promises ${points} points, the file holds ${found}`;
  if (found < points) {
    if (!salvage) throw truncated(path, counts, true);
    feedback.warn(`${baseName(path)} is truncated: ${counts}. Those were read.`);
    return found;
  }
  if (found === points || (points > 0 && bytes % recordLength !== 0)) return points;
  feedback.warn(`The header count of ${baseName(path)} is wrong: ${counts}. All were read.`);
  return found;
}

function openPlainPoints(source: LasSource): LasPoints {
  const { path, header, layout } = source;
  const blockPoints = blockSizes(countPoints(source));
  return {
    blockPoints,
    *read(blocks) {
      for (const block of blocks) {
        const position = header.pointsStart + block * BLOCK_POINTS * layout.recordLength;
        const length = blockPoints[block] * layout.recordLength;
        yield Batch.ofRecords(readBytes(path, position, length, unfilledBytes(length)), layout);
      }
    },
  };
}

export function openLas(
  path: string,
  { salvage = false, unpacked }: Partial<Pick<LasSource, "salvage" | "unpacked">>,
  feedback: Feedback,
): CloudFile {
  const [name, { size }] = [baseName(path), requireFile(path)];
  const header = readHeader(path, size);
  const records = readRecords(path, header, size, feedback);
  const extra = readExtraBytes(name, header, records, feedback);
  const layout = new LasLayout(header.pointFormat, header.lattice, extra);
  const source = { path, size, header, layout, records, salvage, unpacked, feedback };
  const crsRecords = records.filter(isCrsRecord);
  const kinds = [isCrsRecord, isExtraBytesRecord, isLazRecord, isCopcRecord];
  const { compressed, bounds } = header;
  const points = compressed ? openLazPoints(source) : openPlainPoints(source);
  let octree: { nodes: ReturnType<typeof readOctree> } | undefined;
  return {
    path,
    name,
    ...points,
    octree: () => (octree ??= { nodes: readOctree(source, points.blockPoints) }).nodes,
    ...crsOfRecords(crsRecords, (header.globalEncoding & ENCODING.wkt) !== 0),
    attributes: layout.fields,
    las: {
      ...header,
      extra,
      crsRecords,
      otherRecords: records.filter((record) => !kinds.some((isKind) => isKind(record))),
      waveformPath: hasWaveform(header.pointFormat) ? sidecarOf(path, "wdp") : undefined,
      stored: { compressed, copc: records.some(isCopcRecord), bounds },
    },
  };
}
