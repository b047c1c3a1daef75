// Where GDAL lacks a TIFF's compression, it reads a cached copy whose blocks are packed with Deflate.
// All tags stay as they are, so the position, no-data value, masks and overviews are GDAL's to read.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { messageOf, Refusal } from "../../common/errors.ts";
import { baseName } from "../../common/paths.ts";
import { cachedFolder } from "../cache.ts";
import { companionsOf } from "../system/companions.ts";
import { readBytes } from "../system/files.ts";
import { decodeBlock, LERC, UnsupportedCompression, ZSTD } from "./tiff-codecs.ts";

const DEFLATE = 8;
const TAGS = {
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
class TiffEditor implements Disposable {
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

/** Repacks the ZSTD and LERC images of a file, in place. */
export function repackTiff(file: string): void {
  using tiff = new TiffEditor(file);
  // A cloud-optimised file begins with promises about its layout, which will no longer hold.
  const promises = readBytes(file, 0, 64).indexOf("GDAL_STRUCTURAL_METADATA");
  if (promises >= 0) tiff.write(promises, Buffer.alloc(4));
  for (const entries of tiff.directories()) {
    const valuesOf = (tag: number) => tiff.values(entries.get(tag));
    const [compression] = valuesOf(TAGS.compression);
    if (compression !== ZSTD && compression !== LERC) continue;
    const layout = {
      compression,
      samples: valuesOf(TAGS.planar)[0] === 2 ? 1 : (valuesOf(TAGS.samples)[0] ?? 1),
      lercPacking: valuesOf(TAGS.lerc)[1] ?? 0,
    };
    const [offsetsTag, sizesTag] = entries.has(TAGS.tileOffsets)
      ? [TAGS.tileOffsets, TAGS.tileSizes]
      : [TAGS.stripOffsets, TAGS.stripSizes];
    const [offsets, sizes] = [valuesOf(offsetsTag), valuesOf(sizesTag)];
    for (let i = 0; i < offsets.length; i++) {
      if (sizes[i] === 0) continue;
      const cells = decodeBlock(tiff.read(offsets[i], sizes[i]), layout);
      const packed = zlib.deflateSync(cells, { level: 1 });
      [offsets[i], sizes[i]] = [tiff.append(packed), packed.length];
    }
    tiff.setValues(entries.get(offsetsTag)!, offsets);
    tiff.setValues(entries.get(sizesTag)!, sizes);
    tiff.setValues(entries.get(TAGS.compression)!, [DEFLATE]);
  }
}

/** The path of a copy that GDAL can read, of a file with the compression that GDAL calls `codec`. */
export function readableCopy(file: string, codec: string): string {
  const name = baseName(file);
  try {
    if (!/^(ZSTD|LERC)/.test(codec)) throw new UnsupportedCompression();
    const companions = companionsOf(file).filter((other) => !/\.ovr$/i.test(other));
    const files = [file, ...companions, ...[`${file}.msk`].filter((mask) => fs.existsSync(mask))];
    const folder = cachedFolder(files, (into) => {
      for (const each of files) {
        const copy = path.join(into, baseName(each));
        fs.copyFileSync(each, copy);
        fs.chmodSync(copy, 0o600);
        if (each === file) repackTiff(copy);
      }
    });
    return path.join(folder, name);
  } catch (error) {
    const isOfSystem = error instanceof Error && "syscall" in error;
    if (!isOfSystem && !(error instanceof UnsupportedCompression)) {
      throw new Refusal(
        `${name} cannot be unpacked (${messageOf(error)}). It is damaged or cut short: copy or export it again.`,
      );
    }
    const trouble = isOfSystem
      ? `and an unpacked copy could not be made (${messageOf(error)})`
      : "in a form that Thalweg cannot read";
    throw new Refusal(
      `${name} is compressed with ${codec}, ${trouble}. Save it again with Deflate or LZW compression: ` +
        "in QGIS, use Export, Save As, with the profile “High compression”.",
    );
  }
}
