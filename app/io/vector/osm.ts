// OpenStreetMap extracts (.osm.pbf). GDAL's driver gives the features of all layers mixed, and
// overflows if one layer of a large file is read alone. So all are copied to a cached GeoPackage.
import fs from "node:fs";
import path from "node:path";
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
  const layers = Object.entries(TAGS).map(
    ([layer, tags]) => `[${layer}]\nosm_id=yes\nattributes=${list(tags)}\nignore=created_by\n`,
  );
  return [`closed_ways_are_polygons=${list(AREA_TAGS)}\n`, ...layers].join("");
}

/** A block is the length of its header, the header with the length of the data, and the data. */
function endsWithWholeBlock(file: string, size: number): boolean {
  let at = 0;
  while (at < size) {
    const start = readBytes(file, at, 4);
    const length = start.length === 4 ? start.readUInt32BE() : Infinity;
    if (length > 2 ** 16) return false;
    const header = readBytes(file, at + 4, length);
    let place = 0;
    const varint = () => {
      let value = 0;
      for (let factor = 1; place < header.length; factor *= 128) {
        value += (header[place] & 127) * factor;
        if (header[place++] < 128) break;
      }
      return value;
    };
    let dataLength = NaN;
    while (place < header.length) {
      const [key, value] = [varint(), varint()];
      // Field 3 is the length of the data. The others are texts, of `value` bytes.
      if (key === 3 << 3) dataLength = value;
      else place += value;
    }
    at += 4 + length + dataLength;
  }
  return at === size;
}

function copyLayers(file: string, folder: string): void {
  const { size } = fs.statSync(file);
  if (size > MAX_MEGABYTES * 2 ** 20) {
    throw new Refusal(
      `${baseName(file)} is over the limit of ${MAX_MEGABYTES} MB for an OpenStreetMap extract. Download that of a smaller region.`,
    );
  }
  if (!endsWithWholeBlock(file, size))
    throw damaged(file, "it is cut short, or is no OpenStreetMap extract");
  gdal().vsimem.copy(Buffer.from(driverSettings()), SETTINGS_FILE);
  const options = [`CONFIG_FILE=${SETTINGS_FILE}`];
  withSettings({ CPL_TMPDIR: folder }, () => {
    const extract = openDataset(file, ["OSM"], "an OpenStreetMap extract", options);
    const errors = gdal() as { lastError: { level: number; message: string } | null };
    try {
      errors.lastError = null;
      const flags = ["-f", "GPKG", "-lco", "SPATIAL_INDEX=NO"];
      const copy = gdal().vectorTranslate(path.join(folder, COPY), extract, flags);
      // GDAL only notes a block that it cannot unpack, and gives what came before.
      const failure = (gdal() as typeof errors).lastError;
      closeWritten(copy);
      if (failure && failure.level >= gdal().CE_Failure) throw new Error(failure.message);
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
