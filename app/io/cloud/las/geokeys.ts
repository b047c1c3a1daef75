// GeoTIFF keys as LAS files hold them. GDAL reads and makes them, by way of a TIFF of one pixel.
import { randomUUID } from "node:crypto";
import type { Crs } from "../../../contract/data.ts";
import { crsOf, isGeographic, spatialReference } from "../../crs/crs.ts";
import { gdal } from "../../gdal.ts";
import { LENGTH_UNITS, unitOfCode, unitsOf, type Vertical } from "../units.ts";
import { verticalOfCode, type CloudCrs } from "../wkt.ts";

export interface GeoKeys {
  directory: Buffer;
  doubles: Buffer;
  text: Buffer;
}

/** An id, the tag that holds its values (0 if the key itself does), their count, and the value or their place. */
type Key = [id: number, tag: number, count: number, value: number];

export const GEO_TAGS = { directory: 34735, doubles: 34736, text: 34737 } as const;
const KEY = { model: 1024, geographic: 2048, projected: 3072 };
const [PROJECTED, GEOGRAPHIC] = [1, 2];
/** A projected CRS, a projection or its method; and a geographic CRS, a datum or its ellipsoid. */
const PROJECTION_KEYS = [KEY.projected, 3074, 3075];
const DATUM_KEYS = [KEY.geographic, 2050, 2056, 2057];
const VERTICAL_KEY = { crs: 4096, unit: 4099 };
const USER_DEFINED = 32767;
/** TIFF's codes for text, 16-bit numbers and doubles, and their bytes. */
const TIFF_TYPES = { directory: [3, 2], doubles: [12, 8], text: [2, 1] } as const;
const PARTS = ["directory", "doubles", "text"] as const;

function keysOf(directory: Buffer): Key[] {
  const count = directory.length < 8 ? 0 : directory.readUInt16LE(6);
  const length = Math.min(count, Math.floor(directory.length / 8) - 1);
  return Array.from(
    { length },
    (_, i) => [0, 2, 4, 6].map((at) => directory.readUInt16LE(8 * (i + 1) + at)) as Key,
  ).filter(([id]) => id !== 0);
}

function directoryOf(keys: Key[]): Buffer {
  const words = [1, 1, 0, keys.length, ...keys.toSorted((a, b) => a[0] - b[0]).flat()];
  return Buffer.from(Uint16Array.from(words).buffer);
}

function tiffOf(geoKeys: GeoKeys): Buffer {
  // Width, height, bits, photometric meaning, strip offset and strip length.
  const image = Object.entries({ 256: 1, 257: 1, 258: 8, 262: 1, 273: 0, 279: 1 });
  const parts = PARTS.filter((part) => geoKeys[part].length >= TIFF_TYPES[part][1]);
  const head = Buffer.alloc(10 + 12 * (image.length + parts.length) + 4);
  head.write("II*\0\x08", "latin1");
  head.writeUInt16LE(image.length + parts.length, 8);
  let at = 10;
  const entry = (tag: number, type: number, count: number, value: number) => {
    at = head.writeUInt16LE(type, head.writeUInt16LE(tag, at));
    at = head.writeUInt32LE(value, head.writeUInt32LE(count, at));
  };
  for (const [tag, value] of image) entry(Number(tag), 3, 1, value);
  const pieces: Buffer[] = [head];
  for (const part of parts) {
    // Padded, since a TIFF would hold four bytes or fewer in the entry itself.
    const data = Buffer.concat([geoKeys[part], Buffer.alloc(part === "text" ? 5 : 0)]);
    const [type, size] = TIFF_TYPES[part];
    entry(GEO_TAGS[part], type, Math.floor(data.length / size), Buffer.concat(pieces).length);
    pieces.push(data);
  }
  return Buffer.concat(pieces);
}

function readByGdal(geoKeys: GeoKeys): Crs | null {
  const path = `/vsimem/${randomUUID()}.tif`;
  gdal().vsimem.copy(tiffOf(geoKeys), path);
  try {
    const dataset = gdal().drivers.get("GTiff").open(path, "r");
    const crs = crsOf(dataset.srs);
    dataset.close();
    return crs;
  } catch {
    return null;
  } finally {
    gdal().vsimem.release(path);
  }
}

function verticalOf(code: number | undefined, unitCode: number | undefined): Vertical | undefined {
  const known = code && code < USER_DEFINED ? verticalOfCode(code) : undefined;
  const unit = unitOfCode(unitCode) ?? known?.unit;
  return unit && (unit === known?.unit ? known : { unit, epsg: known?.epsg });
}

export function crsOfGeoKeys(geoKeys: GeoKeys): CloudCrs {
  const all = keysOf(geoKeys.directory);
  const valueOf = (id: number) => all.find((key) => key[0] === id && key[1] === 0)?.[3];
  const vertical = verticalOf(valueOf(VERTICAL_KEY.crs), valueOf(VERTICAL_KEY.unit));
  // Many files have keys for units alone, of which GDAL would make up a CRS.
  const names = (ids: number[]) =>
    all.some(([id, tag, , value]) => ids.includes(id) && (tag || (value && value < USER_DEFINED)));
  const model = valueOf(KEY.model) || (names(PROJECTION_KEYS) ? PROJECTED : GEOGRAPHIC);
  if (!names(model === PROJECTED ? PROJECTION_KEYS : DATUM_KEYS)) return { crs: null, vertical };
  const keys = all.filter(([id]) => id < VERTICAL_KEY.crs && id !== KEY.model);
  keys.push([KEY.model, 0, 1, model]);
  return { crs: readByGdal({ ...geoKeys, directory: directoryOf(keys) }), vertical };
}

function writeByGdal(crs: Crs): GeoKeys {
  const path = `/vsimem/${randomUUID()}.tif`;
  const dataset = gdal().drivers.get("GTiff").create(path, 1, 1, 1, "Byte", ["ENDIANNESS=LITTLE"]);
  dataset.srs = spatialReference(crs);
  dataset.close();
  const tiff = gdal().vsimem.release(path);
  const first = tiff.readUInt32LE(4);
  const entries = Array.from({ length: tiff.readUInt16LE(first) }, (_, i) => first + 2 + 12 * i);
  const [directory, doubles, text] = PARTS.map((part) => {
    const at = entries.find((entry) => tiff.readUInt16LE(entry) === GEO_TAGS[part]);
    if (at === undefined) return Buffer.alloc(0);
    const length = tiff.readUInt32LE(at + 4) * TIFF_TYPES[part][1];
    const start = length <= 4 ? at + 8 : tiff.readUInt32LE(at + 8);
    return Buffer.from(tiff.subarray(start, start + length));
  });
  return { directory, doubles, text };
}

/** Undefined for a CRS that the keys cannot express. */
export function geoKeysOf(crs: Crs, vertical: Vertical | undefined): GeoKeys | undefined {
  const geoKeys = writeByGdal(crs);
  const keys = keysOf(geoKeys.directory);
  if (!keys.some(([id]) => id === (isGeographic(crs) ? KEY.geographic : KEY.projected))) {
    return undefined;
  }
  const unit = unitsOf({ crs, vertical }).vertical;
  if (vertical?.epsg) keys.push([VERTICAL_KEY.crs, 0, 1, vertical.epsg]);
  if (unit) keys.push([VERTICAL_KEY.unit, 0, 1, LENGTH_UNITS[unit].epsg!]);
  return { ...geoKeys, directory: directoryOf(keys) };
}
