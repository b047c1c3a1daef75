// KML and KMZ. All placemarks form one layer, whatever their folder or kind.
import fs from "node:fs";
import { baseName, stem } from "../../common/paths.ts";
import { messageOf, Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import type { Feature, Field } from "../../contract/geometry.ts";
import { WGS84 } from "../crs/crs.ts";
import { readBytes } from "../system/files.ts";
import { typedColumns } from "../table/index.ts";
import { decodeText, xmlEncoding } from "../text/decode.ts";
import { openZip } from "../zip.ts";
import { uniqueNames } from "./fields.ts";
import { readPlacemarks, type Placemark } from "./kml-placemarks.ts";
import { damaged, MAX_FIELDS, readerOf, type LayerReader } from "./reader.ts";

const MAX_TEXT_MEGABYTES = 400;
/** Placemarks times fields. */
const MAX_VALUES = 50_000_000;
const FIXED_FIELDS = ["name", "folder", "description"] as const;

function requireWithin(megabytes: number, bytes: number, what: string): void {
  if (bytes > megabytes * 2 ** 20) throw new Error(`${what} is over the limit of ${megabytes} MB`);
}

function unpack(path: string): Buffer[] {
  // macOS adds a hidden twin of each file to an archive.
  const files = openZip(path).filter(({ name }) => /\.kml$/i.test(name) && !/(^|\/)\._/.test(name));
  if (files.length === 0) throw new Error("it holds no .kml file");
  requireWithin(
    MAX_TEXT_MEGABYTES,
    files.reduce((sum, { size }) => sum + size, 0),
    "its unpacked text",
  );
  const isMain = (name: string) => Number(name.toLowerCase() === "doc.kml");
  return files.sort((a, b) => isMain(b.name) - isMain(a.name)).map((file) => file.read());
}

function readWhole(path: string): Buffer {
  requireWithin(MAX_TEXT_MEGABYTES, fs.statSync(path).size, "its text");
  return fs.readFileSync(path);
}

/** A column for each key, in any letter case. A placemark's first value for a key wins. */
function gatherColumns(placemarks: Placemark[]): { key: string; cells: string[] }[] {
  const columns = new Map<string, { key: string; cells: string[] }>();
  placemarks.forEach(({ entries }, row) => {
    for (const [key, value] of entries) {
      const lower = key.toLowerCase();
      if (!columns.has(lower)) {
        if (columns.size >= MAX_FIELDS || columns.size * placemarks.length > MAX_VALUES) {
          throw new Error(`its placemarks have too many different fields (over ${columns.size})`);
        }
        columns.set(lower, { key, cells: new Array<string>(placemarks.length) });
      }
      columns.get(lower)!.cells[row] ??= value;
    }
  });
  return [...columns.values()];
}

function read(path: string, feedback?: Feedback): { fields: Field[]; features: Feature[] } {
  const documents = readBytes(path, 0, 2).toString() === "PK" ? unpack(path) : [readWhole(path)];
  const placemarks = documents.flatMap((bytes) =>
    readPlacemarks(
      decodeText(bytes, { name: baseName(path), encoding: xmlEncoding(bytes), feedback }),
    ),
  );

  const columns = gatherColumns(placemarks);
  const names = uniqueNames(
    columns.map(({ key }) => key),
    FIXED_FIELDS,
  );
  const typed = typedColumns(columns.map(({ cells }) => cells));
  return {
    fields: [
      ...FIXED_FIELDS.map((name): Field => ({ name, type: "text" })),
      ...names.map((name, i) => ({ name, type: typed[i].type })),
    ],
    features: placemarks.map((placemark, row) => ({
      geometry: placemark.geometry,
      attributes: Object.fromEntries([
        ...FIXED_FIELDS.map((name) => [name, placemark[name] || null]),
        ...names.map((name, i) => [name, typed[i].values[row]]),
      ]),
    })),
  };
}

export function openKml(path: string, feedback?: Feedback): LayerReader {
  try {
    const { fields, features } = read(path, feedback);
    return readerOf(features, { layer: stem(path), layers: [stem(path)], crs: WGS84, fields });
  } catch (error) {
    throw error instanceof Refusal ? error : damaged(path, messageOf(error));
  }
}
