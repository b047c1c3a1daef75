// KML and KMZ. All placemarks form one layer, whatever their folder or kind.
import fs from "node:fs";
import { unzipSync } from "fflate";
import { stem } from "../../contract/data.ts";
import { messageOf } from "../../contract/errors.ts";
import type { Feature, Field } from "../../contract/geometry.ts";
import { WGS84 } from "../crs.ts";
import { typedColumns } from "../table/index.ts";
import { uniqueNames } from "./fields.ts";
import { readPlacemarks, type Placemark } from "./kml-placemarks.ts";
import { damaged, MAX_FIELDS, readerOf, type LayerReader } from "./reader.ts";

/** A KMZ may be larger than its text, for the photos in it. */
const MAX_FILE_MEGABYTES = 2000;
const MAX_TEXT_MEGABYTES = 400;
/** Placemarks times fields. */
const MAX_VALUES = 50_000_000;
const FIXED_FIELDS = ["name", "folder", "description"] as const;

function requireWithin(megabytes: number, bytes: number, what: string): void {
  if (bytes > megabytes * 2 ** 20) throw new Error(`${what} is over the limit of ${megabytes} MB`);
}

function unpack(archive: Uint8Array): Uint8Array[] {
  let bytes = 0;
  const files = unzipSync(archive, {
    filter({ name, size, originalSize }) {
      // macOS adds a hidden twin of each file to an archive.
      if (!/\.kml$/i.test(name) || /(^|\/)\._/.test(name)) return false;
      requireWithin(
        MAX_TEXT_MEGABYTES,
        (bytes += Math.max(size, originalSize)),
        "its unpacked text",
      );
      return true;
    },
  });
  const isMain = (name: string) => Number(name.toLowerCase() === "doc.kml");
  const names = Object.keys(files).sort((a, b) => isMain(b) - isMain(a));
  if (names.length === 0) throw new Error("it holds no .kml file");
  return names.map((name) => files[name]);
}

function decodeXml(bytes: Uint8Array): string {
  requireWithin(MAX_TEXT_MEGABYTES, bytes.length, "its text");
  const marked = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[(bytes[0] << 8) | bytes[1]];
  const head = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  const declared = /^\s*<\?xml[^>]*encoding=["'](?!utf-16)([\w-]+)/i.exec(head)?.[1];
  return new TextDecoder(marked ?? declared ?? "utf-8").decode(bytes);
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

function read(path: string): { fields: Field[]; features: Feature[] } {
  requireWithin(MAX_FILE_MEGABYTES, fs.statSync(path).size, "its size");
  const bytes = fs.readFileSync(path);
  const documents = bytes.subarray(0, 2).toString() === "PK" ? unpack(bytes) : [bytes];
  const placemarks = documents.flatMap((document) => readPlacemarks(decodeXml(document)));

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

export function openKml(path: string): LayerReader {
  try {
    const { fields, features } = read(path);
    return readerOf(features, { layer: stem(path), layers: [stem(path)], crs: WGS84, fields });
  } catch (error) {
    throw damaged(path, messageOf(error));
  }
}
