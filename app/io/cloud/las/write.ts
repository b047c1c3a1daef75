// Writes a LAS or LAZ file. It is appended to and never held open, so any number can be under way.
import fs from "node:fs";
import os from "node:os";
import { encodeLazTable, finishEncodingChunk } from "../../../../native/laz.ts";
import { startEncodingChunk, type Ticket } from "../../../../native/laz.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import { withExtension } from "../../system/files.ts";
import type { Batch } from "../batch.ts";
import { overwriteBytes, readBytes } from "../bytes.ts";
import type { Cloud } from "../cloud.ts";
import { viewOf } from "../fields.ts";
import type { CloudOutputOptions, CloudWriter, CreateWriter } from "../writer.ts";
import { isWaveformRecord, type LasRecord } from "./details.ts";
import { recordEncoder } from "./encode.ts";
import { headerBytes, recordHead, type LasHeader } from "./header.ts";
import { isExtended } from "./layout.ts";
import { CHUNK_POINTS } from "./laz-format.ts";
import { planLas, type LasPlan } from "./plan.ts";

const COPY_BYTES = 2 ** 24;

class LasWriter implements CloudWriter {
  private readonly header: LasHeader;
  private length = 0;
  private readonly returns = new Float64Array(16);
  private readonly least = new Int32Array(3).fill(2 ** 31 - 1);
  private readonly greatest = new Int32Array(3).fill(-(2 ** 31));
  /** Of LAZ: the records that wait to fill a chunk, the chunks under way, and those written. */
  private waiting = Buffer.alloc(0);
  private waitingBytes = 0;
  private readonly underWay: Ticket[] = [];
  private readonly chunkBytes: number[] = [];

  constructor(
    private readonly path: string,
    private readonly plan: LasPlan,
    private readonly encode: (batch: Batch) => Uint8Array,
    private readonly chunksAhead: number,
  ) {
    const leading = plan.records.filter((record) => !record.extended);
    fs.writeFileSync(path, "");
    this.append(Buffer.alloc(plan.header.headerLength));
    for (const record of leading) this.appendRecord(record);
    this.header = { ...plan.header, recordCount: leading.length, pointsStart: this.length };
    if (this.header.compressed) this.append(Buffer.alloc(8));
  }

  private append(bytes: Uint8Array): void {
    fs.appendFileSync(this.path, bytes);
    this.length += bytes.length;
  }

  private appendRecord(record: LasRecord): void {
    const { data } = record;
    this.append(recordHead(record));
    if (Buffer.isBuffer(data)) return this.append(data);
    for (let at = 0; at < data.length; at += COPY_BYTES) {
      this.append(readBytes(data.path, data.position + at, Math.min(COPY_BYTES, data.length - at)));
    }
  }

  write(batch: Batch): void {
    if (batch.count === 0) return;
    const records = this.encode(batch);
    this.tally(records);
    this.header.points += batch.count;
    if (!this.header.compressed) return this.append(records);
    const full = CHUNK_POINTS * this.header.recordLength;
    for (let at = 0; at < records.length;) {
      const part = records.subarray(at, at + full - this.waitingBytes);
      at += part.length;
      const needed = this.waitingBytes + part.length;
      if (needed > this.waiting.length)
        this.waiting = Buffer.concat([this.waiting], Math.min(2 * needed, full));
      this.waiting.set(part, this.waitingBytes);
      this.waitingBytes = needed;
      if (needed === full) this.pack(this.chunksAhead);
    }
  }

  private tally(records: Uint8Array): void {
    const { least, greatest, returns } = this;
    const [view, step] = [viewOf(records), this.header.recordLength];
    const mask = isExtended(this.header.pointFormat) ? 15 : 7;
    for (let at = 0; at < records.length; at += step) {
      for (let axis = 0; axis < 3; axis++) {
        const stored = view.getInt32(at + 4 * axis, true);
        if (stored < least[axis]) least[axis] = stored;
        if (stored > greatest[axis]) greatest[axis] = stored;
      }
      returns[records[at + 14] & mask]++;
    }
  }

  /** Makes a chunk of the waiting records, and writes all chunks but the last `ahead`. */
  private pack(ahead: number): void {
    const { pointFormat: format, recordLength } = this.header;
    const records = this.waiting.subarray(0, this.waitingBytes);
    if (records.length > 0)
      this.underWay.push(startEncodingChunk({ format, recordLength, records }));
    this.waitingBytes = 0;
    while (this.underWay.length > ahead) {
      const packed = finishEncodingChunk({ ticket: this.underWay.shift()! });
      this.chunkBytes.push(packed.length);
      this.append(packed);
    }
  }

  private finishLaz(): void {
    this.pack(0);
    const [pointer, head] = [Buffer.alloc(8), Buffer.alloc(8)];
    pointer.writeBigUInt64LE(BigInt(this.length));
    overwriteBytes(this.path, this.header.pointsStart, pointer);
    head.writeUInt32LE(this.chunkBytes.length, 4);
    this.append(head);
    if (this.chunkBytes.length === 0) return;
    this.append(encodeLazTable({ chunkBytes: Uint32Array.from(this.chunkBytes) }));
  }

  close(): number {
    const { header, plan } = this;
    if (header.points >= 2 ** 32 && header.minorVersion < 4) {
      throw new Refusal(
        `Only LAS 1.4 can hold ${header.points} points. Choose that version.`,
        "version",
      );
    }
    if (header.compressed) this.finishLaz();
    for (const record of plan.records.filter((each) => each.extended)) {
      if (header.extendedCount++ === 0) header.extendedStart = this.length;
      if (isWaveformRecord(record)) header.waveformStart = this.length;
      this.appendRecord(record);
    }
    for (let axis = 0; axis < 3 && header.points > 0; axis++) {
      const { scale, offset } = header.lattice;
      const ends = [this.least[axis], this.greatest[axis]].map(
        (end) => end * scale[axis] + offset[axis],
      );
      header.bounds = header.bounds.with(axis, Math.min(...ends)).with(axis + 3, Math.max(...ends));
    }
    overwriteBytes(this.path, 0, headerBytes(header, this.returns));
    if (plan.waveformPath) fs.copyFileSync(plan.waveformPath, withExtension(this.path, "wdp"));
    return header.points;
  }
}

export function prepareLas(
  cloud: Cloud,
  options: CloudOutputOptions,
  feedback: Feedback,
): CreateWriter {
  const plan = planLas(cloud, options, feedback);
  const encode = recordEncoder(cloud, plan.layout, feedback);
  return (path, oneOfMany) =>
    new LasWriter(path, plan, encode, oneOfMany ? 0 : 3 * os.availableParallelism());
}
