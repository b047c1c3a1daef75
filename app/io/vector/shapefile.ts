// Shapefiles: the checks and the choice of encoding that GDAL does not make.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import type { Crs } from "../../contract/data.ts";
import { baseName } from "../../common/paths.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { crsOfText } from "../crs/crs.ts";
import { openDataset } from "../gdal.ts";
import { readBytes, sidecarOf } from "../system/files.ts";
import { Decoder, isKnownEncoding, requireEncoding } from "../text/decode.ts";
import { readText } from "../text/encoded-text.ts";
import { openOgr } from "./ogr-reader.ts";
import { damaged, type LayerReader } from "./reader.ts";

/** The values of a DBF's language byte that stand for each code page. */
const LANGUAGE_BYTES: Record<string, number[]> = {
  cp437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  cp737: [0x6a],
  cp850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  cp852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87],
  cp857: [0x6b, 0x88],
  cp860: [0x24],
  cp861: [0x67],
  cp863: [0x1c, 0x6c],
  cp865: [0x08, 0x17, 0x66],
  cp866: [0x26, 0x65],
  cp874: [0x50, 0x7c],
  cp932: [0x13, 0x7b],
  cp936: [0x4d, 0x7a],
  cp949: [0x4e, 0x79],
  cp950: [0x4f, 0x78],
  cp1250: [0xc8],
  cp1251: [0xc9],
  cp1252: [0x03, 0x57, 0x58, 0x59],
  cp1253: [0xcb],
  cp1254: [0xca],
  cp1257: [0xcc],
  macintosh: [0x04],
};

const SCAN_BYTES = 2 ** 22;
const MAX_ACCENTS = 10_000;
const DELETED_MARK = 0x2a;

interface Dbf {
  languageByte: number;
  deleted: number;
  /** Each run of bytes beyond ASCII, once. They are all that tells one encoding from another. */
  accents: Set<string>;
}

function scanDbf(path: string): Dbf {
  const size = fs.statSync(path).size;
  if (size < 32) throw damaged(path, "it is cut short");
  const head = readBytes(path, 0, 32);
  const [records, start, length] = [
    head.readUInt32LE(4),
    head.readUInt16LE(8),
    head.readUInt16LE(10),
  ];
  if (length === 0 || start + records * length > size) throw damaged(path, "it is cut short");

  const dbf = { languageByte: head[29], deleted: 0, accents: new Set<string>() };
  const collect = (bytes: Buffer) => {
    if (isAscii(bytes) || dbf.accents.size > MAX_ACCENTS) return;
    for (const [run] of bytes.toString("latin1").matchAll(/[\x80-\xff]+/g)) dbf.accents.add(run);
  };
  const header = readBytes(path, 0, start);
  for (let at = 32; at + 32 <= start; at += 32) collect(header.subarray(at, at + 11));
  const batch = Math.ceil(SCAN_BYTES / length);
  for (let first = 0; first < records; first += batch) {
    const bytes = readBytes(
      path,
      start + first * length,
      Math.min(batch, records - first) * length,
    );
    collect(bytes);
    for (let at = 0; at < bytes.length; at += length) if (bytes[at] === DELETED_MARK) dbf.deleted++;
  }
  return dbf;
}

/** The main file and its index both give their own length, in words of two bytes. */
function requireWhole(path: string): void {
  const size = fs.statSync(path).size;
  if (size < 100 || 2 * readBytes(path, 24, 4).readUInt32BE() > size) {
    throw damaged(path, "it is cut short, or is no part of a shapefile");
  }
}

/** A `.cpg` holds a name, or a bare number as in `1252`, `ANSI 1251` and `88591`. */
function encodingInCpg(path: string): string | undefined {
  const cpg = sidecarOf(path, "cpg");
  const text = cpg && readText(cpg).trim();
  const number = text && /^(?:ansi|oem)?\s*(\d+)$/i.exec(text)?.[1];
  if (!number) return text || undefined;
  if (number === "65001") return "utf-8";
  return number.startsWith("8859") ? `iso-8859-${number.slice(4)}` : `cp${number}`;
}

function decoderFor(path: string, dbf: Dbf, given: string | undefined, feedback: Feedback) {
  if (given !== undefined) requireEncoding(given, baseName(path), "encoding");
  const byLanguage = Object.keys(LANGUAGE_BYTES).find((page) =>
    LANGUAGE_BYTES[page].includes(dbf.languageByte),
  );
  const encoding = [given, encodingInCpg(path), byLanguage].find(
    (name) => name && isKnownEncoding(name),
  );
  const sample = Buffer.from(` ${[...dbf.accents].join(" ")} `, "latin1");
  const decoder = new Decoder({ name: baseName(path), encoding, feedback }, sample);
  return (text: string) => decoder.decode(Buffer.from(text, "latin1"));
}

function crsInPrj(path: string, feedback: Feedback): Crs | null {
  const prj = sidecarOf(path, "prj");
  const text = prj && readText(prj).trim();
  if (!text) return null;
  const crs = crsOfText(text);
  if (crs === null)
    feedback.warn(`${baseName(prj)} holds no CRS with a place on the Earth, and was passed over.`);
  return crs;
}

export function openShapefile(
  path: string,
  encoding: string | undefined,
  feedback: Feedback,
): LayerReader {
  const [index, table] = [sidecarOf(path, "shx"), sidecarOf(path, "dbf")];
  const together = "A shapefile is several files of one name: copy them all together.";
  if (!index) throw new Refusal(`${baseName(path)} has no .shx file beside it. ${together}`);
  if (!table)
    feedback.warn(`${baseName(path)} has no .dbf file, and so no attributes. ${together}`);
  [path, index].forEach(requireWhole);
  const dbf = table === undefined ? undefined : scanDbf(table);
  const crs = crsInPrj(path, feedback);
  const plain = !dbf || (dbf.accents.size === 0 && encoding === undefined);
  return openOgr({
    path,
    // Latin-1 hands over each byte as one character, to be decoded here.
    open: () => openDataset(path, ["ESRI Shapefile"], "a shapefile", ["ENCODING=ISO-8859-1"]),
    decode: plain ? undefined : decoderFor(path, dbf, encoding, feedback),
    deleted: dbf?.deleted,
    crsOf: () => crs,
    feedback,
  });
}
