// The check that GDAL does not make of an ESRI ASCII grid: it reads any word as 0, and passes over
// surplus values, so that a wrong header shears the map.
import fs from "node:fs";
import { baseName } from "../../contract/data.ts";
import { counted } from "../../contract/drawing/numbers.ts";
import { Refusal } from "../../contract/errors.ts";
import { readBytes } from "../files.ts";

const CHUNK_BYTES = 2 ** 22;
const HEADER = /^(?:\s*(?!nan|null|inf)[a-z_]+[ \t]+\S+)+/i;
/** Any word but a number, with a point or a comma, or one of the ways to write no-data. */
const STRAY_WORD =
  /(?:^|\s)(?!(?:[+-]?(?:(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?|nan|inf)|null)(?:\s|$))(\S+)/i;
/** DOS programs end a text with this character. */
const END_OF_FILE = "\x1a";

/** The files that have passed, since the map opens a file again and again. */
const checked = new Set<string>();

function countWords(bytes: Buffer): number {
  let count = 0;
  for (let i = 0, wasBlank = true; i < bytes.length; i++) {
    const isBlank = bytes[i] <= 32;
    if (wasBlank && !isBlank) count++;
    wasBlank = isBlank;
  }
  return count;
}

/** Pieces of the text after the header, each of which ends between two words. */
function* piecesOf(path: string, size: number): Generator<Buffer> {
  let offset = HEADER.exec(readBytes(path, 0, 1024).toString("latin1"))?.[0].length ?? 0;
  while (offset < size) {
    const chunk = readBytes(path, offset, CHUNK_BYTES);
    const end = offset + chunk.length < size ? chunk.findLastIndex((byte) => byte <= 32) : -1;
    yield end > 0 ? chunk.subarray(0, end) : chunk;
    offset += end > 0 ? end : CHUNK_BYTES;
  }
}

export function checkAsciiGrid(path: string, columns: number, rows: number): void {
  const { size, mtimeMs } = fs.statSync(path);
  const state = JSON.stringify([path, size, mtimeMs]);
  if (checked.has(state)) return;

  let count = 0;
  for (const piece of piecesOf(path, size)) {
    const stray = STRAY_WORD.exec(piece.toString("latin1").replace(END_OF_FILE, " "));
    count += countWords(piece.subarray(0, stray?.index));
    if (!stray) continue;
    throw new Refusal(
      `${baseName(path)} has "${stray[1].slice(0, 30)}" in place of a number, in row ` +
        `${Math.floor(count / columns)} and column ${count % columns}, counted from 0. ` +
        "Correct it, or write the no-data value there.",
    );
  }
  if (count !== columns * rows) {
    throw new Refusal(
      `${baseName(path)} holds ${counted(count, "value")}, but its header states ${columns} columns ` +
        `and ${rows} rows. Check ncols and nrows, and that the file was copied whole.`,
    );
  }
  checked.add(state);
}
