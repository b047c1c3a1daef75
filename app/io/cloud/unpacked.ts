// Keeps the unpacked chunks of LAZ files on disk, since reading one back takes a fiftieth of the
// time of decoding it.
import { ScratchRing } from "../system/scratch-ring.ts";

const MAX_BYTES = 2 ** 30;
/** The first chunks of a larger cloud would be gone by the end of a pass. */
export const MAX_UNPACKED_POINTS = MAX_BYTES / 32;

/** A chunk is any object that stands for it. A full or failing disk costs only time. */
export class UnpackedLaz {
  private readonly entries = new WeakMap<object, { place: number; skippedLayers: number }>();
  private ring?: ScratchRing;
  private isClosed = false;

  constructor(private readonly maxBytes = MAX_BYTES) {}

  /** Whether it is there, and lacks no layer but those that are not needed. */
  has(chunk: object, unneededLayers: number): boolean {
    const entry = this.entries.get(chunk);
    if (!entry || !this.ring?.holds(entry.place)) return false;
    return (entry.skippedLayers & ~unneededLayers) === 0;
  }

  /** Fills in `records`, or gives false. */
  read(chunk: object, unneededLayers: number, records: Uint8Array): boolean {
    if (!this.has(chunk, unneededLayers)) return false;
    try {
      this.ring!.read(this.entries.get(chunk)!.place, records, records.length);
      return true;
    } catch {
      this.close();
      return false;
    }
  }

  keep(chunk: object, skippedLayers: number, records: Uint8Array): void {
    if (this.isClosed) return;
    try {
      this.ring ??= new ScratchRing(this.maxBytes);
      if (records.length > this.ring.capacity) return;
      const place = this.ring.reserve(records.length);
      this.ring.write(place, records);
      this.entries.set(chunk, { place, skippedLayers });
    } catch {
      this.close();
    }
  }

  /** Frees the disk. From then on nothing is kept. */
  close(): void {
    this.ring?.close();
    this.ring = undefined;
    this.isClosed = true;
  }
}
