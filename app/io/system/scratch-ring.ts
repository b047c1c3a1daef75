// A temporary file for bytes that are costly to make and too many for memory. It has a fixed
// greatest size, at which new bytes take the place of the oldest.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const MAX_BYTES = 4 * 2 ** 30;
const MAX_SHARE_OF_FREE_SPACE = 0.25;

export class ScratchRing {
  readonly capacity: number;
  private readonly handle: number;
  /** Places count on from lap to lap, so an old one shows that its bytes are gone. */
  private end = 0;

  constructor() {
    const { bavail, bsize } = fs.statfsSync(os.tmpdir());
    this.capacity = Math.min(MAX_BYTES, Math.floor(MAX_SHARE_OF_FREE_SPACE * bavail * bsize));
    const file = path.join(os.tmpdir(), `thalweg-${randomUUID()}`);
    this.handle = fs.openSync(file, "wx+", 0o600);
    // Without a name, it goes when it is closed or the process is killed. That holds on Windows too.
    fs.unlinkSync(file);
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
    fs.closeSync(this.handle);
  }
}
