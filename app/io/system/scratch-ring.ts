// A temporary file for bytes that are costly to make and too many for memory. It has a fixed
// greatest size, at which new bytes take the place of the oldest.
import fs from "node:fs";
import os from "node:os";
import { SYSTEM_TEMP } from "./files.ts";
import { closeWorkingFile, openWorkingFile } from "./working-file.ts";

const MAX_BYTES = 4 * 2 ** 30;
const MAX_SHARE_OF_FREE_SPACE = 0.25;
/** How Linux tells of a folder whose files are held in memory. */
const TMPFS = 0x01021994;

/** A job's own folder lies beside its outputs, which may be on a slow network drive. */
function fastestFolder(): string {
  try {
    fs.accessSync(SYSTEM_TEMP, fs.constants.W_OK);
    return fs.statfsSync(SYSTEM_TEMP).type === TMPFS ? os.tmpdir() : SYSTEM_TEMP;
  } catch {
    return os.tmpdir();
  }
}

export class ScratchRing {
  readonly capacity: number;
  private readonly handle: number;
  /** Places count on from lap to lap, so an old one shows that its bytes are gone. */
  private end = 0;

  constructor(maxBytes = MAX_BYTES) {
    const folder = fastestFolder();
    const { bavail, bsize } = fs.statfsSync(folder);
    this.capacity = Math.min(maxBytes, Math.floor(MAX_SHARE_OF_FREE_SPACE * bavail * bsize));
    this.handle = openWorkingFile(this, folder);
  }

  /** The place for so many bytes in one piece, which must be no more than the capacity. */
  reserve(bytes: number): number {
    const left = this.capacity - (this.end % this.capacity);
    if (bytes > left) this.end += left;
    this.end += bytes;
    return this.end - bytes;
  }

  holds(place: number): boolean {
    return this.end - place <= this.capacity;
  }

  write(place: number, bytes: Uint8Array): void {
    const start = place % this.capacity;
    for (let done = 0; done < bytes.length;)
      done += fs.writeSync(this.handle, bytes, done, bytes.length - done, start + done);
  }

  read(place: number, into: Uint8Array, length: number): void {
    if (fs.readSync(this.handle, into, 0, length, place % this.capacity) < length)
      throw new Error("a temporary file was cut short");
  }

  close(): void {
    closeWorkingFile(this, this.handle);
  }
}
