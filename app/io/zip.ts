// Zip archives of whole files, which are packed and unpacked one at a time.
import fs from "node:fs";
import zlib from "node:zlib";
import { Zip, ZipPassThrough } from "fflate";
import { baseName } from "../common/paths.ts";
import { Refusal } from "../common/errors.ts";
import { readBytes, requireFile } from "./system/files.ts";

/** The most that a zip without the 64-bit extension can hold, and that can be read in one piece. */
const MAX_ARCHIVE_BYTES = 2 ** 32 - 1;
const MAX_ENTRY_BYTES = 2 ** 31 - 1;
const DEFLATED = 8;

/** Node's zlib packs several times as fast as fflate's own. */
class DeflatedEntry extends ZipPassThrough {
  override compression = DEFLATED;

  protected override process(bytes: Uint8Array, isLast: boolean): void {
    this.ondata(null, zlib.deflateRawSync(bytes, { level: 1 }), isLast);
  }
}

/** `entries` maps each name in the archive to the file that holds its content. */
export function writeZip(
  path: string,
  entries: ReadonlyMap<string, string>,
  onProgress?: (fraction: number) => void,
): string {
  const tooLarge = (name: string) =>
    new Refusal(`With ${baseName(name)} the zip would be too large. Copy the folders instead.`);
  const archive = fs.openSync(path, "w");
  let [bytes, done] = [0, 0];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    fs.writeFileSync(archive, chunk);
    bytes += chunk.length;
  });
  try {
    for (const [name, file] of entries) {
      if (requireFile(file).size > MAX_ENTRY_BYTES) throw tooLarge(name);
      const entry = new DeflatedEntry(name);
      zip.add(entry);
      entry.push(fs.readFileSync(file), true);
      if (bytes > MAX_ARCHIVE_BYTES) throw tooLarge(name);
      onProgress?.(++done / entries.size);
    }
    zip.end();
  } finally {
    fs.closeSync(archive);
  }
  return path;
}

export interface ZipEntry {
  /** As the archive has it. It is anybody's text, and no safe path. */
  name: string;
  /** Unpacked, as the archive declares it. `read` stops at once where that is too little. */
  size: number;
  read(): Buffer;
}

const END_RECORD = { mark: Buffer.from("PK\x05\x06"), reach: 22 + 0xffff };
const ENTRY_MARK = 0x02014b50;

const ZIP64_LOCATOR = 0x07064b50;
/** In place of a size or position. Some programs write it even where the true one would fit. */
const IN_ZIP64_FIELD = 0xffffffff;

/** @param listing the entry's record in the central directory (APPNOTE.TXT, 4.3.12 and 4.5.3) */
function extentOf(listing: Buffer): number[] {
  const numbers = [24, 20, 42].map((at) => listing.readUInt32LE(at));
  if (!numbers.includes(IN_ZIP64_FIELD)) return numbers;
  let field = 46 + listing.readUInt16LE(28);
  while (listing.readUInt16LE(field) !== 1) field += 4 + listing.readUInt16LE(field + 2);
  let used = 0;
  return numbers.map((value) =>
    value === IN_ZIP64_FIELD ? Number(listing.readBigUInt64LE(field + 4 + 8 * used++)) : value,
  );
}

/** The number of entries, and the length and start of their listings. */
function directoryOf(path: string, size: number): number[] {
  const tail = readBytes(path, Math.max(0, size - END_RECORD.reach), END_RECORD.reach);
  const at = tail.lastIndexOf(END_RECORD.mark);
  if (at < 20 || tail.readUInt32LE(at - 20) !== ZIP64_LOCATOR) {
    const end = tail.subarray(at);
    return [end.readUInt16LE(10), end.readUInt32LE(12), end.readUInt32LE(16)];
  }
  const end = readBytes(path, Number(tail.readBigUInt64LE(at - 12)), 56);
  return [32, 40, 48].map((offset) => Number(end.readBigUInt64LE(offset)));
}

function unpack(path: string, listing: Buffer): Buffer {
  const [size, packedSize, start] = extentOf(listing);
  if (Math.max(size, packedSize) > MAX_ENTRY_BYTES) throw new RangeError();
  const header = readBytes(path, start, 30);
  const offset = start + header.length + header.readUInt16LE(26) + header.readUInt16LE(28);
  const packed = readBytes(path, offset, packedSize);
  const isDeflated = listing.readUInt16LE(10) === DEFLATED;
  const bytes = isDeflated ? zlib.inflateRawSync(packed, { maxOutputLength: size + 1 }) : packed;
  if (zlib.crc32(bytes) !== listing.readUInt32LE(16)) throw new RangeError();
  return bytes;
}

/** Lists an archive's files. It is read here, since fflate would pass on a damaged one unchecked. */
export function openZip(path: string): ZipEntry[] {
  const { size } = requireFile(path);
  const orRefuse = <Content>(read: () => Content): Content => {
    try {
      return read();
    } catch {
      throw new Refusal(
        `${baseName(path)} cannot be read as a zip. It is damaged, cut short or locked by a password: copy it again.`,
      );
    }
  };
  return orRefuse(() => {
    const [count, length, start] = directoryOf(path, size);
    let rest = readBytes(path, start, Math.min(length, size));
    return Array.from({ length: Math.min(count, size) }, () => {
      const listing = rest;
      if (listing.readUInt32LE(0) !== ENTRY_MARK) throw new RangeError();
      const [name, extra, comment] = [28, 30, 32].map((at) => listing.readUInt16LE(at));
      rest = listing.subarray(46 + name + extra + comment);
      return {
        name: listing.toString("utf8", 46, 46 + name),
        size: extentOf(listing)[0],
        read: () => orRefuse(() => unpack(path, listing)),
      };
    });
  });
}
