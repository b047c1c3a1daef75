// Zip archives of whole files, which are packed and unpacked one at a time.
import fs from "node:fs";
import zlib from "node:zlib";
import AdmZip from "adm-zip";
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
