// Opens an ESRI ASCII grid, with the checks that GDAL does not make: it reads any word as 0, and
// passes over surplus values, so that a wrong header shears the map.
import fs from "node:fs";
import { LRUCache } from "lru-cache";
import { baseName } from "../../common/paths.ts";
import { counted } from "../../common/numbers.ts";
import { Refusal } from "../../common/errors.ts";
import { readBytes, requireFile, sidecarOf, withExtension } from "../system/files.ts";
import { gdal, openDataset, withSettings, type Gdal } from "../gdal.ts";
import { EncodedText } from "../text/encoded-text.ts";
import { CELL_TYPES } from "./cell-types.ts";

const FIRST_KEY = /^(?:ncols|nrows|[xy]ll(?:corner|center)|d[xy]|cellsize)/i;
const HEADER = /^(?:\s*(?!nan|null|inf)[a-z_]+[ \t]+\S+)+/i;
/** Any word but a number, with a point or a comma, or one of the ways to write no-data. */
const STRAY_WORD =
  /(?:^|\s)(?!(?:[+-]?(?:(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?|nan|inf)|null)(?:\s|$))(\S+)/i;

interface Survey {
  /** The values, up to the first stray word if there is one. */
  count: number;
  stray?: string;
  /** It holds something that a 32-bit integer cannot. */
  isWide: boolean;
  /**
   * It has a byte-order mark or is UTF-16, which GDAL does not know; a word as its first value, which GDAL takes
   * for more header; or a `null`, which it takes for a number.
   */
  needsMending: boolean;
}

/** By the state of the file, since the map opens it again and again. */
const surveys = new LRUCache<string, Survey>({ max: 1000 });
let mendedCopies = 0;

const firstBytes = (path: string) => readBytes(path, 0, 32).toString("latin1");

/** Every raster is asked this, so it looks only at the letters among the first bytes. */
export function isAsciiGrid(path: string): boolean {
  requireFile(path);
  return FIRST_KEY.test(firstBytes(path).replace(/[^\t-~]/g, ""));
}

const headerLength = (text: Buffer) =>
  HEADER.exec(text.toString("latin1", 0, 1024))?.[0].length ?? 0;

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
function* piecesOf(path: string): Generator<Buffer> {
  let isFirst = true;
  for (const chunk of new EncodedText(path).chunks()) {
    yield chunk.subarray(isFirst ? headerLength(chunk) : 0);
    isFirst = false;
  }
}

function isWide(text: string): boolean {
  const { min, max } = CELL_TYPES.int32;
  return (
    /[a-z.,]/i.test(text) || (text.match(/-?\d{10,}/g) ?? []).some((n) => +n < min || +n > max)
  );
}

function surveyOf(path: string): Survey {
  const { size, mtimeMs } = fs.statSync(path);
  const state = JSON.stringify([path, size, mtimeMs]);
  if (surveys.has(state)) return surveys.get(state)!;
  const survey: Survey = {
    count: 0,
    isWide: false,
    needsMending: !FIRST_KEY.test(firstBytes(path)),
  };
  for (const piece of piecesOf(path)) {
    const text = piece.toString();
    const stray = STRAY_WORD.exec(text);
    survey.isWide ||= isWide(text);
    survey.needsMending ||= (survey.count === 0 && /^\s*[a-z]/i.test(text)) || /null/i.test(text);
    survey.count += countWords(piece.subarray(0, stray?.index));
    survey.stray = stray?.[1];
    if (stray) break;
  }
  surveys.set(state, survey);
  return survey;
}

/** By way of a copy in memory, in which the values start with a blank and each `null` is `nan`. */
function openMended(path: string): Gdal.Dataset {
  const text = Buffer.concat(
    Array.from(new EncodedText(path).chunks(), (chunk) => Buffer.from(chunk)),
  );
  const end = headerLength(text);
  for (let i = end; i < text.length; i++) {
    // No other value has a "u" in it.
    if (text[i] === 0x75 || text[i] === 0x55) text.write("nan ", i - 1);
  }
  const copy = `/vsimem/mended-${mendedCopies++}/${baseName(path)}`;
  const { vsimem } = gdal();
  vsimem.copy(Buffer.concat([text.subarray(0, end), Buffer.from("\n "), text.subarray(end)]), copy);
  const prj = sidecarOf(path, "prj");
  if (prj) vsimem.copy(fs.readFileSync(prj), withExtension(copy, "prj"));
  const notes = `${path}.aux.xml`;
  if (fs.existsSync(notes)) vsimem.copy(fs.readFileSync(notes), `${copy}.aux.xml`);
  const driver = gdal().drivers.get("AAIGrid");
  try {
    const dataset = driver.open(copy, "r");
    // Its bytes last until the dataset is closed.
    driver.deleteDataset(copy);
    return dataset;
  } catch {
    vsimem.release(copy);
    throw new Refusal(
      `${baseName(path)} cannot be read as an ASCII grid. Check that its header gives ncols, nrows, the lower left corner and the cellsize.`,
    );
  }
}

function faultOf({ count, stray }: Survey, columns: number, rows: number): string | undefined {
  if (stray !== undefined) {
    return (
      `has "${stray.slice(0, 30)}" in place of a number, in row ${Math.floor(count / columns)} ` +
      `and column ${count % columns}, counted from 0. Correct it, or write the no-data value there.`
    );
  }
  if (count === columns * rows) return undefined;
  return (
    `holds ${counted(count, "value")}, but its header states ${columns} columns ` +
    `and ${rows} rows. Check ncols and nrows, and that the file was copied whole.`
  );
}

export function openAsciiGrid(path: string): Gdal.Dataset {
  const survey = surveyOf(path);
  const open = (wide: boolean) =>
    // GDAL would round decimals to single precision, and read a `nan` among whole numbers as 0.
    withSettings(wide ? { AAIGRID_DATATYPE: "Float64" } : {}, () =>
      survey.needsMending ? openMended(path) : openDataset(path, ["AAIGrid"], "an ASCII grid"),
    );
  let dataset = open(survey.isWide);
  // A no-data value with decimals makes floats of the whole numbers too.
  if (dataset.bands.get(1).dataType === "Float32") {
    dataset.close();
    dataset = open(true);
  }
  const fault = faultOf(survey, dataset.rasterSize.x, dataset.rasterSize.y);
  if (!fault) return dataset;
  dataset.close();
  throw new Refusal(`${baseName(path)} ${fault}`);
}
