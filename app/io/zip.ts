// Zip archives of whole files, which are packed and unpacked one at a time.
import fs from "node:fs";
import zlib from "node:zlib";
import AdmZip from "adm-zip";
import { Zip, ZipPassThrough, type ZipInputFile } from "fflate";
import { baseName } from "../common/paths.ts";
import { Refusal } from "../common/errors.ts";
import { readBytes, requireFile } from "./system/files.ts";

/** The most that can be read in one piece. */
const MAX_ARCHIVE_BYTES = 2 ** 32 - 1;
const MAX_ENTRY_BYTES = 2 ** 31 - 1;
const [STORED, DEFLATED] = [0, 8];
/** Marked as made on Unix, since `unzip` takes the names of any other entry for a DOS code page. */
const AS_FILE = { os: 3, attrs: 0o100644 * 2 ** 16 };
const AS_FOLDER = { os: 3, attrs: 0o40755 * 2 ** 16 + 0x10 };
const CHUNK_BYTES = 2 ** 22;
const SAMPLE_BYTES = 2 ** 16;
/** A zip's dates start in 1980. */
const [FIRST_DATE, LAST_DATE] = [Date.UTC(1980, 0, 3), Date.UTC(2040, 0, 1)];

/** Node's zlib packs several times as fast as fflate's own. Flushed chunks join into one stream. */
function deflate(bytes: Buffer, isLast = true) {
  const { Z_FINISH, Z_SYNC_FLUSH } = zlib.constants;
  return zlib.deflateRawSync(bytes, { level: 1, finishFlush: isLast ? Z_FINISH : Z_SYNC_FLUSH });
}

/** A sample tells, since the ending does not: a TIFF or an HDF5 file may be compressed or not. */
function isWorthDeflating(file: string, size: number): boolean {
  const sample = readBytes(file, Math.max(0, Math.floor((size - SAMPLE_BYTES) / 2)), SAMPLE_BYTES);
  return deflate(sample).length < 0.9 * sample.length;
}

function addFile(zip: Zip, filename: string, file: string, onBytes: (count: number) => void): void {
  const { size, mtimeMs } = requireFile(file);
  const compression = isWorthDeflating(file, size) ? DEFLATED : STORED;
  const mtime = Math.min(Math.max(mtimeMs, FIRST_DATE), LAST_DATE);
  const entry: ZipInputFile = { ...AS_FILE, filename, compression, mtime, size: 0, crc: 0 };
  zip.add(entry);
  const buffer = Buffer.allocUnsafe(Math.min(size + 1, CHUNK_BYTES));
  for (let isLast = false; !isLast;) {
    const bytes = readBytes(file, entry.size, buffer.length, buffer) as Buffer<ArrayBuffer>;
    isLast = bytes.length < buffer.length;
    entry.size += bytes.length;
    if (bytes.length > 0) entry.crc = zlib.crc32(bytes, entry.crc);
    entry.ondata!(null, compression === DEFLATED ? deflate(bytes, isLast) : bytes, isLast);
    onBytes(bytes.length);
  }
  if (entry.size === size && requireFile(file).mtimeMs === mtimeMs) return;
  throw new Error(
    `${baseName(file)} changed while it was being packed. Wait until it is written, and try again.`,
  );
}

function addFolder(zip: Zip, filename: string): void {
  const entry = Object.assign(new ZipPassThrough(filename), AS_FOLDER);
  zip.add(entry);
  entry.push(new Uint8Array(), true);
}

/**
 * Streams files of any size, with the 64-bit extension where it is needed.
 * @param entries by name in the archive, the file that holds the content. A folder's name ends in `/`.
 */
export function writeZip(
  path: string,
  entries: ReadonlyMap<string, string>,
  onProgress?: (fraction: number) => void,
): string {
  let [total, done] = [0, 0];
  for (const [name, file] of entries) if (!name.endsWith("/")) total += requireFile(file).size;
  const archive = fs.openSync(path, "w");
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    fs.writeFileSync(archive, chunk);
  });
  try {
    for (const [name, file] of entries) {
      if (name.endsWith("/")) addFolder(zip, name);
      else addFile(zip, name, file, (count) => onProgress?.((done += count) / (total || 1)));
    }
    zip.end();
    fs.fsyncSync(archive);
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

/** Lists an archive's files. The packed archive is held in memory. */
export function openZip(path: string): ZipEntry[] {
  const { size } = requireFile(path);
  if (size > MAX_ARCHIVE_BYTES) {
    throw new Refusal(
      `${baseName(path)} is larger than 4 GB, the limit for a zip. Unpack it first.`,
    );
  }
  return entriesOfZip(readBytes(path, 0, size), baseName(path));
}

/** @param name the archive's, for messages */
export function entriesOfZip(archive: Buffer, name: string): ZipEntry[] {
  const damaged = () =>
    new Refusal(
      `${name} cannot be read as a zip. It is damaged, cut short or locked by a password: copy it again.`,
    );
  const orRefuse = <Content>(read: () => Content): Content => {
    try {
      return read();
    } catch {
      throw damaged();
    }
  };
  return orRefuse(() => new AdmZip(archive, { noSort: true }).getEntries()).map((entry) => ({
    name: entry.entryName,
    size: entry.header.size,
    read() {
      if (entry.header.size > MAX_ENTRY_BYTES) {
        throw new Refusal(
          `${name} holds a file of over 2 GB, the limit for one file in a zip. Unpack it first.`,
        );
      }
      const bytes = orRefuse(() => entry.getData());
      // Callers hold their limits against the listing, which adm-zip does not compare with the content.
      if (bytes.length !== entry.header.size || zlib.crc32(bytes) !== entry.header.crc)
        throw damaged();
      return bytes;
    },
  }));
}
