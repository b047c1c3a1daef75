// The records in which a LAS file states its CRS: WKT, GeoTIFF keys, or both.
import { sameCrs } from "../../crs/crs.ts";
import { paddedText } from "../bytes.ts";
import type { CloudDescription } from "../cloud.ts";
import { unitsOf } from "../units.ts";
import { crsOfWkt, wktOf, type CloudCrs } from "../wkt.ts";
import { dataOf, isRecord, newRecord, type LasRecord } from "./details.ts";
import { crsOfGeoKeys, GEO_TAGS, geoKeysOf } from "./geokeys.ts";

const USER = "LASF_Projection";
const WKT = 2112;
/** A CRS takes a few thousand bytes. */
const MAX_BYTES = 2 ** 16;

export const isCrsRecord = (record: LasRecord) =>
  record.userId === USER || isRecord("liblas", WKT)(record);

/** The files of a collection nearly always repeat the same records. */
const known = new Map<string, CloudCrs>();

function readKind(records: LasRecord[], kind: "wkt" | "keys"): CloudCrs {
  const parts = (kind === "wkt" ? [WKT] : Object.values(GEO_TAGS)).map((id) => {
    const record = records.find(isRecord(USER, id));
    return record && record.data.length <= MAX_BYTES ? dataOf(record) : Buffer.alloc(0);
  });
  const key = parts.map((part) => part.toString("latin1")).join("\n");
  if (!known.has(key)) {
    const [directory, doubles, text] = parts;
    const wkt = () => Buffer.from(paddedText(parts[0]), "latin1").toString();
    known.set(key, kind === "wkt" ? crsOfWkt(wkt()) : crsOfGeoKeys({ directory, doubles, text }));
  }
  return known.get(key)!;
}

export function crsOfRecords(records: LasRecord[], prefersWkt: boolean): CloudCrs {
  const keys = readKind(records, "keys");
  if (keys.crs !== null && !prefersWkt) return keys;
  const wkt = readKind(records, "wkt");
  // WKT with no vertical part leaves the unit of the heights to the keys.
  return { crs: wkt.crs ?? keys.crs, vertical: wkt.vertical ?? keys.vertical };
}

/** The input's own records where a reader of this version will take them rightly, else new ones. */
export function crsRecordsFor(cloud: CloudDescription, asWkt: boolean): LasRecord[] {
  const own = cloud.las?.crsRecords ?? [];
  if (cloud.crs === null) return own;
  const stated = readKind(own, asWkt ? "wkt" : "keys");
  const sameHeights = unitsOf(stated).vertical === unitsOf(cloud).vertical;
  if (sameCrs(stated.crs, cloud.crs) && sameHeights) return own;

  const keys = asWkt ? undefined : geoKeysOf(cloud.crs, cloud.vertical);
  if (!keys) return [newRecord(USER, WKT, "OGC WKT", Buffer.from(`${wktOf(cloud)}\0`))];
  return (["directory", "doubles", "text"] as const)
    .filter((part) => keys[part].length > 0)
    .map((part) => newRecord(USER, GEO_TAGS[part], `GeoTIFF keys: ${part}`, keys[part]));
}
