// Keeps the unpacked chunks of LAZ files in a working file, since reading one back takes a fiftieth
// of the time of decoding it. The file is a ring, in which new chunks replace the oldest.
import fs from "node:fs";
import os from "node:os";
import { SYSTEM_TEMP } from "../system/files.ts";
import { closeWorkingFile, openWorkingFile } from "./working-file.ts";

const MAX_BYTES = 2 ** 30;
/** The first chunks of a larger cloud would be gone by the end of a pass. */
export const MAX_UNPACKED_POINTS = MAX_BYTES / 32;
/** The rest is left for the outputs. */
const SHARE_OF_FREE_SPACE = 1 / 4;
/** How Linux tells of a folder whose files are held in memory. */
const TMPFS = 0x01021994;

interface Entry {
  /** Counts on through every turn of the ring. */
  start: number;
  skippedLayers: number;
}

/** A chunk is any object that stands for it. A full or failing disk costs only time. */
export class UnpackedChunks {
  private readonly entries = new WeakMap<object, Entry>();
  private file?: number;
  private end = 0;

  constructor(private capacity = MAX_BYTES) {}

  /** Whether it is there, and lacks no layer but those that are not needed. */
  has(chunk: object, unneededLayers: number): boolean {
    const entry = this.entries.get(chunk);
    if (!entry || entry.start < this.end - this.capacity) return false;
    return (entry.skippedLayers & ~unneededLayers) === 0;
  }

  /** Fills in `records`, or gives false. */
  read(chunk: object, unneededLayers: number, records: Uint8Array): boolean {
    if (!this.has(chunk, unneededLayers)) return false;
    const position = this.entries.get(chunk)!.start % this.capacity;
    return this.transfer(records, () => fs.readSync(this.file!, records, { position }));
  }

  keep(chunk: object, skippedLayers: number, records: Uint8Array): void {
    const { length } = records;
    if (this.file === undefined && length <= this.capacity) this.open();
    if (length > this.capacity) return;
    const room = this.capacity - (this.end % this.capacity);
    const start = length <= room ? this.end : this.end + room;
    this.end = start + length;
    this.entries.set(chunk, { start, skippedLayers });
    this.transfer(records, () =>
      fs.writeSync(this.file!, records, 0, length, start % this.capacity),
    );
  }

  /** Frees the disk. From then on nothing is kept. */
  close(): void {
    if (this.file !== undefined) closeWorkingFile(this, this.file);
    this.file = undefined;
    this.capacity = 0;
  }

  private open(): void {
    try {
      // A job's own folder lies beside its outputs, which may be on a slow network drive.
      const folder = fs.statfsSync(SYSTEM_TEMP).type === TMPFS ? os.tmpdir() : SYSTEM_TEMP;
      const { bavail, bsize } = fs.statfsSync(folder);
      this.capacity = Math.min(this.capacity, Math.floor(SHARE_OF_FREE_SPACE * bavail * bsize));
      this.file = openWorkingFile(this, folder);
    } catch {
      this.close();
    }
  }

  private transfer(records: Uint8Array, move: () => number): boolean {
    try {
      if (move() === records.length) return true;
    } catch {
      // The chunks can be decoded again.
    }
    this.close();
    return false;
  }
}
