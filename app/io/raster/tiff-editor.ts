// The few changes to a TIFF file that GDAL cannot make, or makes slowly.
import fs from "node:fs";
import { readBytes } from "../system/files.ts";
import { UnsupportedCompression } from "./tiff-codecs.ts";

export const TAGS = {
  compression: 259,
  stripOffsets: 273,
  samples: 277,
  stripSizes: 279,
  planar: 284,
  tileOffsets: 324,
  tileSizes: 325,
  lerc: 50674,
};
/** The bytes of TIFF's unsigned integer types, by their codes. */
const TYPE_BYTES: Record<number, number> = { 3: 2, 4: 4, 16: 8 };

/** Changes the directories of a TIFF or BigTIFF in place, and adds data at its end. */
export class TiffEditor implements Disposable {
  private readonly handle: number;
  private readonly size: number;
  private end: number;
  /** The bytes of an offset. */
  private readonly word: number;

  constructor(private readonly file: string) {
    const header = readBytes(file, 0, 4);
    if (header.toString("latin1", 0, 2) !== "II") throw new UnsupportedCompression();
    this.word = header[2] === 43 ? 8 : 4;
    this.end = this.size = fs.statSync(file).size;
    this.handle = fs.openSync(file, "r+");
  }

  read(start: number, length: number): Buffer {
    if (start + length > this.size) throw new Error("the file ends early");
    return readBytes(this.file, start, length);
  }

  private numbersAt(start: number, bytes: number, count = 1): number[] {
    const data = this.read(start, bytes * count);
    return Array.from({ length: count }, (_, i) => data.readUIntLE(i * bytes, Math.min(bytes, 6)));
  }

  write(start: number, data: Uint8Array): void {
    for (let done = 0; done < data.length;)
      done += fs.writeSync(this.handle, data, done, data.length - done, start + done);
  }

  append(data: Uint8Array): number {
    const start = this.end + (this.end % 2);
    this.end = start + data.length;
    if (this.word === 4 && this.end >= 2 ** 32) throw new UnsupportedCompression();
    this.write(start, data);
    return start;
  }

  /** For each image, the places of its entries by tag. */
  *directories(): Generator<Map<number, number>> {
    const [countBytes, entryBytes] = this.word === 8 ? [8, 20] : [2, 12];
    const seen = new Set([0]);
    for (let [at] = this.numbersAt(this.word, this.word); !seen.has(at);) {
      seen.add(at);
      const [count] = this.numbersAt(at, countBytes);
      const first = at + countBytes;
      [at] = this.numbersAt(first + count * entryBytes, this.word);
      const places = Array.from({ length: count }, (_, i) => first + i * entryBytes);
      yield new Map(places.map((place) => [this.numbersAt(place, 2)[0], place]));
    }
  }

  values(entry: number | undefined): number[] {
    if (entry === undefined) return [];
    const bytes = TYPE_BYTES[this.numbersAt(entry + 2, 2)[0]];
    const [count] = this.numbersAt(entry + 4, this.word);
    const field = entry + 4 + this.word;
    const start = bytes * count > this.word ? this.numbersAt(field, this.word)[0] : field;
    return this.numbersAt(start, bytes, count);
  }

  /** Gives an entry as many new values as it had. */
  setValues(entry: number, values: number[]): void {
    const pack = (numbers: number[]) => {
      const data = Buffer.alloc(numbers.length * this.word);
      numbers.forEach((value, i) => data.writeUIntLE(value, i * this.word, Math.min(this.word, 6)));
      return data;
    };
    this.write(entry + 2, Buffer.from([this.word === 8 ? 16 : 4, 0]));
    this.write(
      entry + 4 + this.word,
      pack(values.length > 1 ? [this.append(pack(values))] : values),
    );
  }

  [Symbol.dispose](): void {
    fs.closeSync(this.handle);
  }
}

/**
 * For each band in `fills`, counted from 1: gives each tile that the file lacks a copy of those
 * bytes, which must be packed as its other tiles are.
 */
export function fillAbsentTiles(file: string, fills: ReadonlyMap<number, Uint8Array>): void {
  using tiff = new TiffEditor(file);
  const [entries] = tiff.directories();
  const valuesOf = (tag: number) => tiff.values(entries.get(tag));
  const [offsets, sizes] = [valuesOf(TAGS.tileOffsets), valuesOf(TAGS.tileSizes)];
  const perBand = offsets.length / valuesOf(TAGS.samples)[0];
  for (const [band, packed] of fills) {
    const tiles = Array.from({ length: perBand }, (_, i) => (band - 1) * perBand + i);
    const absent = tiles.filter((tile) => sizes[tile] === 0);
    // Tiles that shared one copy would all change when a program edited one of them.
    const start = tiff.append(Buffer.alloc(absent.length * packed.length, packed));
    absent.forEach((tile, i) => {
      offsets[tile] = start + i * packed.length;
      sizes[tile] = packed.length;
    });
  }
  tiff.setValues(entries.get(TAGS.tileOffsets)!, offsets);
  tiff.setValues(entries.get(TAGS.tileSizes)!, sizes);
}
