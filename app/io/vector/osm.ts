// OpenStreetMap extracts (.osm.pbf). GDAL's driver gives the features of all layers mixed, and
// overflows if one layer of a large file is read alone. So all are copied to a cached GeoPackage.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { messageOf, Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { baseName } from "../../common/paths.ts";
import { cachedFolder } from "../cache.ts";
import { WGS84 } from "../crs/crs.ts";
import { closeWritten, gdal, openDataset, withSettings } from "../gdal.ts";
import { readBytes } from "../system/files.ts";
import { openOgr } from "./ogr-reader.ts";
import { damaged, type LayerReader } from "./reader.ts";

const MAX_MEGABYTES = 500;
const MAX_BLOCK_BYTES = 32 * 2 ** 20;
const COPY = "layers.gpkg";
const SETTINGS_FILE = "/vsimem/osm-layers.ini";

/** By layer, the tags that become fields. All others are in the field `other_tags`. */
const TAGS = {
  points: "name natural waterway man_made highway barrier amenity place ref ele",
  lines:
    "name highway waterway railway barrier man_made natural aerialway ref surface tracktype " +
    "width bridge tunnel intermittent",
  multipolygons:
    "name type landuse natural water wetland waterway crop leaf_type building leisure amenity " +
    "man_made aeroway military tourism place boundary admin_level",
  multilinestrings: "name type route waterway ref",
  other_relations: "name type waterway",
};

/** A closed way with one of these is an area. Any other is a line, such as a roundabout. */
const AREA_TAGS =
  "landuse natural water wetland waterway=riverbank building leisure amenity aeroway military " +
  "tourism place boundary historic geological shop sport office craft";

function driverSettings(): string {
  const list = (words: string) => words.replaceAll(" ", ",");
  // GDAL 3.6 passes over any of these that is longer than the last.
  const areaTags = AREA_TAGS.split(" ").sort((a, b) => a.length - b.length);
  const layers = Object.entries(TAGS).map(
    ([layer, tags]) => `[${layer}]\nosm_id=yes\nattributes=${list(tags)}\nignore=created_by\n`,
  );
  return [`closed_ways_are_polygons=${areaTags.join()}\n`, ...layers].join("");
}

/** The numbers and byte strings of a Protocol Buffers message, by their fields. */
function fieldsOf(message: Buffer): Record<number, number | Buffer> {
  const fields: Record<number, number | Buffer> = {};
  let at = 0;
  function varint(): number {
    let value = 0;
    for (let factor = 1; ; factor *= 128) {
      const byte = message.readUInt8(at++);
      value += (byte & 127) * factor;
      if (byte < 128) return value;
    }
  }
  while (at < message.length) {
    const [key, value] = [varint(), varint()];
    fields[key >> 3] = key % 8 === 2 ? message.subarray(at, (at += value)) : value;
  }
  return fields;
}

/**
 * GDAL stops at a block that it cannot unpack, and gives what came before as if it were all.
 * A block is the length of its header, the header with the length of the data, and the data.
 */
function hasSoundBlocks(file: string, size: number): boolean {
  let at = 0;
  function take(length: number): Buffer {
    if (!(length <= Math.min(MAX_BLOCK_BYTES, size - at))) throw new RangeError();
    at += length;
    return readBytes(file, at - length, length);
  }
  try {
    do {
      const header = fieldsOf(take(take(4).readUInt32BE()));
      const { 1: plain, 3: packed } = fieldsOf(take(header[3] as number));
      if (!plain) zlib.inflateSync(packed as Buffer, { maxOutputLength: MAX_BLOCK_BYTES });
    } while (at < size);
    return true;
  } catch {
    return false;
  }
}

function copyLayers(file: string, folder: string): void {
  const { size } = fs.statSync(file);
  if (size > MAX_MEGABYTES * 2 ** 20) {
    throw new Refusal(
      `${baseName(file)} is over the limit of ${MAX_MEGABYTES} MB for an OpenStreetMap extract. Download that of a smaller region.`,
    );
  }
  if (!hasSoundBlocks(file, size))
    throw damaged(file, "it is damaged or cut short, or is no OpenStreetMap extract");
  gdal().vsimem.copy(Buffer.from(driverSettings()), SETTINGS_FILE);
  const options = [`CONFIG_FILE=${SETTINGS_FILE}`];
  withSettings({ CPL_TMPDIR: folder }, () => {
    const extract = openDataset(file, ["OSM"], "an OpenStreetMap extract", options);
    try {
      const flags = ["-f", "GPKG", "-lco", "SPATIAL_INDEX=NO"];
      closeWritten(gdal().vectorTranslate(path.join(folder, COPY), extract, flags));
    } catch (error) {
      throw damaged(file, messageOf(error).replaceAll(file, baseName(file)));
    } finally {
      extract.close();
    }
  });
}

export function openOsm(file: string, layer: string | undefined, feedback: Feedback): LayerReader {
  const copy = path.join(
    cachedFolder([file], (folder) => copyLayers(file, folder)),
    COPY,
  );
  const open = () => openDataset(copy, ["GPKG"], "a GeoPackage");
  return openOgr({ path: file, layer, open, crsOf: () => WGS84, isGeoPackage: true, feedback });
}
