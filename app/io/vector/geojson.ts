// GeoJSON (RFC 7946), read one feature at a time. GDAL's reader is not used, because it follows a
// `crs` member of the type `link` to the network.
import fs from "node:fs";
import type { Crs } from "../../contract/data.ts";
import { baseName, stem } from "../../common/paths.ts";
import { messageOf, Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import type { Attributes, Field, Geometry, Position } from "../../contract/geometry.ts";
import { isRecord } from "../../common/json.ts";
import { closeRing, GeometrySurvey, joinParts } from "../../math/geometry/geometry.ts";
import { parseCrs, WGS84 } from "../crs/crs.ts";
import { readBytes } from "../system/files.ts";
import { freeMemory } from "../system/free-memory.ts";
import { Decoder } from "../text/decode.ts";
import { uniqueNames } from "./fields.ts";
import { GdalNotLoaded } from "../gdal.ts";
import { damaged, MAX_FIELDS, roundedCodes, type LayerReader } from "./reader.ts";

const CHUNK_BYTES = 2 ** 20;
/** Of one feature, and of all that stands outside the list of features. */
const MAX_PIECE_BYTES = 400 * 2 ** 20;
const MAX_NESTING = 64;
/** A feature's bytes and text would otherwise lie about while it is worked on. */
const BYTES_WORTH_FREEING = 2 ** 24;

type JsonObject = Record<string, unknown>;
const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = Buffer.from('"\\[]{}');

/** Where the list of features lies in the file, and where each of them starts and ends. */
function findFeatures(path: string) {
  const found = { list: [] as number[], starts: [] as number[], ends: [] as number[] };
  let [depth, key, inText, escaped, inList] = [0, "", false, false, false];
  for (let offset = 0; ; offset += CHUNK_BYTES) {
    const chunk = readBytes(path, offset, CHUNK_BYTES);
    if (chunk.length === 0) return found;
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i];
      if (inText) {
        inText = escaped || byte !== QUOTE;
        escaped = !escaped && byte === BACKSLASH;
        if (inText && depth === 1 && key.length < 10) key += String.fromCharCode(byte);
      } else if (byte === QUOTE) {
        inText = true;
        key = "";
      } else if (byte === OPEN || byte === OPEN_LIST) {
        if (++depth > MAX_NESTING) throw new Error(`it is nested more than ${MAX_NESTING} deep`);
        if (inList && depth === 3) found.starts.push(offset + i);
        if (depth === 2 && byte === OPEN_LIST && key === "features" && !found.list.length) {
          inList = true;
          found.list.push(offset + i + 1);
        }
      } else if (byte === CLOSE || byte === CLOSE_LIST) {
        if (inList && depth === 3) found.ends.push(offset + i + 1);
        if (inList && depth === 2) {
          inList = false;
          found.list.push(offset + i);
        }
        depth--;
      }
    }
  }
}

function readPiece(path: string, start: number, end: number): Buffer {
  if (end - start > MAX_PIECE_BYTES) throw new Error("one of its features is over 400 MB long");
  return readBytes(path, start, end - start);
}

function listOf<T>(value: unknown, read: (item: unknown) => T): T[] {
  if (!Array.isArray(value)) throw new Error("a geometry lacks its list of coordinates");
  return value.map(read);
}

/** The array itself where it will do, since copies would double what a large feature takes. */
function positionOf(value: unknown): Position {
  const given: unknown[] = Array.isArray(value) ? value : [];
  const length = given[2] === null ? 2 : 3;
  const position = given.length > length ? given.slice(0, length) : given;
  if (position.length >= 2 && position.every(Number.isFinite)) return position as Position;
  throw new Error("a position is not two or three numbers");
}

const filled = (part: unknown[]) => part.length > 0;
const lineOf = (value: unknown) => listOf(value, positionOf);
const ringsOf = (value: unknown) => listOf(value, lineOf).filter(filled).map(closeRing);
const COORDINATE_READERS = new Map<unknown, (value: unknown) => unknown[]>([
  ["Point", (value) => (Array.isArray(value) && !value.length ? [] : positionOf(value))],
  ["MultiPoint", lineOf],
  ["LineString", lineOf],
  ["MultiLineString", (value) => listOf(value, lineOf).filter(filled)],
  ["Polygon", ringsOf],
  ["MultiPolygon", (value) => listOf(value, ringsOf).filter(filled)],
]);

/** Checks what claims to be a geometry, and throws an error that says what is wrong with it. */
function geometryOfJson(value: unknown): Geometry | null {
  if (value === null || value === undefined) return null;
  const { type, coordinates, geometries } = value as JsonObject;
  if (type === "GeometryCollection") {
    return joinParts(listOf(geometries, geometryOfJson).filter((part) => part !== null));
  }
  const read = COORDINATE_READERS.get(type)?.(coordinates);
  if (!read) throw new Error("it holds something that is neither a feature nor a geometry");
  return filled(read) ? ({ type, coordinates: read } as Geometry) : null;
}

function featureOf(value: unknown): { geometry: Geometry | null; properties: JsonObject } {
  if (!isRecord(value) || !(value.type === "Feature" || "geometry" in value)) {
    return { geometry: geometryOfJson(value), properties: {} };
  }
  const properties = isRecord(value.properties) ? value.properties : {};
  return {
    geometry: geometryOfJson(value.geometry),
    properties: typeof value.id === "string" ? { id: value.id, ...properties } : properties,
  };
}

/** The type of a field that holds this value as well as those before it. */
function widen(type: Field["type"] | undefined, value: unknown): Field["type"] | undefined {
  if (value === null) return type;
  let own: Field["type"] = "text";
  if (typeof value === "boolean" || Number.isSafeInteger(value)) own = "integer";
  else if (typeof value === "number") own = "real";
  else if (typeof value === "string" && /^\d{4}-(0\d|1[0-2])-[0-3]\d$/.test(value)) own = "date";
  if (type === undefined || type === own) return own;
  return [type, own].every((one) => one === "integer" || one === "real") ? "real" : "text";
}

/** Beyond what a double holds exactly, and within the 64 bits in which programs keep ids. */
const isLongCode = (value: unknown) =>
  typeof value === "number" && Math.abs(value) >= 2 ** 53 && Math.abs(value) <= 2 ** 64;

/** Files from before RFC 7946 may name a CRS. */
function crsOfRoot({ crs }: JsonObject): Crs | null {
  if (!isRecord(crs)) return WGS84;
  const { name, code } = isRecord(crs.properties) ? crs.properties : ({} as JsonObject);
  const text = typeof name === "string" ? name : `EPSG:${Number(code)}`;
  if (/CRS:?84$/i.test(text)) return WGS84;
  const epsg = /EPSG\b.*?(\d+)$/i.exec(text.slice(0, 200))?.[1];
  return epsg ? parseCrs(epsg) : null;
}

function open(path: string, feedback: Feedback): LayerReader {
  const decoder = new Decoder({ name: baseName(path), feedback });
  const size = fs.statSync(path).size;
  const { list, starts, ends } = findFeatures(path);
  if (list.length === 1) throw new Error("it is cut short");
  const [listStart = size, listEnd = size] = list;
  const outside = Buffer.concat([readPiece(path, 0, listStart), readPiece(path, listEnd, size)]);
  const root: unknown = JSON.parse(decoder.decode(outside).trim());
  if (!isRecord(root)) throw new Error("it is not GeoJSON");
  const count = list.length ? starts.length : 1;

  function* parse(indices: Iterable<number> = Array(count).keys()) {
    let [chunk, offset]: [Buffer, number] = [Buffer.alloc(0), 0];
    for (const index of indices) {
      const [start, end] = [starts[index], ends[index]];
      if (start < offset || end > offset + chunk.length) {
        [chunk, offset] = [readPiece(path, start, Math.max(end, start + CHUNK_BYTES / 16)), start];
      }
      try {
        const text = list.length
          ? decoder.decode(chunk.subarray(start - offset, end - offset))
          : "";
        yield { index, ...featureOf(text ? JSON.parse(text) : root) };
      } catch (error) {
        throw new Error(`in feature ${index + 1}, ${messageOf(error)}`, { cause: error });
      }
    }
  }

  const survey = new GeometrySurvey();
  const types = new Map<string, Field["type"] | undefined>();
  const rounded = new Set<string>();
  // A lone feature, such as a study area's outline, may be vast, so it is parsed only once.
  const lone = count === 1 ? [...parse()] : undefined;
  if (lone && size > BYTES_WORTH_FREEING) freeMemory();
  for (const { geometry, properties } of lone ?? parse()) {
    survey.add(geometry);
    for (const key in properties) {
      types.set(key, widen(types.get(key), properties[key]));
      if (isLongCode(properties[key])) rounded.add(key);
    }
    if (types.size > MAX_FIELDS) throw new Error(`it has more than ${MAX_FIELDS} fields`);
  }
  for (const key of rounded) feedback.warn(roundedCodes(path, key));
  const keys = [...types.keys()];
  const fields = uniqueNames(keys).map((name, i) => ({ name, type: types.get(keys[i]) ?? "text" }));

  function attributesOf(properties: JsonObject): Attributes {
    const attributes: Attributes = {};
    fields.forEach(({ name, type }, i) => {
      const value = Object.hasOwn(properties, keys[i]) ? properties[keys[i]] : null;
      if (value === null || typeof value === "string") attributes[name] = value;
      else attributes[name] = type === "text" ? JSON.stringify(value) : Number(value);
    });
    return attributes;
  }

  return {
    layer: stem(path),
    layers: [stem(path)],
    crs: crsOfRoot(root),
    fields,
    count,
    shape: survey.shape,
    extent: survey.extent ?? undefined,
    *read(indices) {
      const features = lone ? Array.from(indices ?? [0], () => lone[0]) : parse(indices);
      for (const { index, geometry, properties } of features) {
        yield { index, geometry, attributes: attributesOf(properties) };
      }
    },
  };
}

export function openGeoJson(path: string, feedback: Feedback = silent): LayerReader {
  // Features are found by the positions of their bytes, which takes one byte for each bracket.
  const start = new Decoder({ name: baseName(path) });
  start.decode(readBytes(path, 0, 4));
  if (start.encoding === "utf-16") {
    throw new Refusal(
      `${baseName(path)} is UTF-16 text, which GeoJSON may not be. Open it in a text editor, and save it as UTF-8.`,
    );
  }
  try {
    return open(path, feedback);
  } catch (error) {
    if (error instanceof GdalNotLoaded) throw error;
    throw damaged(path, messageOf(error).replace(/\.$/, ""));
  }
}
