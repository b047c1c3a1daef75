// Coordinate systems. In all of Thalweg, x is easting or longitude and y northing or latitude.
//
// Never read the `srs` of a GDAL layer or geometry; that of a raster is safe. gdal-async 3.12 files
// the result under an address that is freed with the layer, and later hands it out in place of any
// other CRS that comes to lie there.
import type { Crs } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { EPSILON, EPSILON_DEGREES } from "../../math/grid/grid.ts";
import { gdal, GdalNotLoaded, withSettings, type Gdal } from "../gdal.ts";

export const WGS84: Crs = "EPSG:4326";

export const utmZoneCrs = (zone: number, south: boolean): Crs =>
  `EPSG:${(south ? 32700 : 32600) + zone}`;

/** The WGS 84 UTM zone of a place. */
export const utmCrsAt = (longitude: number, latitude: number) =>
  utmZoneCrs((Math.floor((longitude + 540) / 6) % 60) + 1, latitude < 0);

const references = new Map<string, Gdal.SpatialReference>();
const codes = new Map<string, Crs>();

/** GDAL's form of `EPSG:n`, WKT or a PROJ string. Never change the result: it is shared. */
export function spatialReference(crs: Crs): Gdal.SpatialReference {
  let reference = references.get(crs);
  if (!reference) references.set(crs, (reference = parseReference(crs.trim())));
  return reference;
}

function parseReference(text: string): Gdal.SpatialReference {
  const { SpatialReference } = gdal();
  try {
    // The forms are told apart here, because GDAL would also take a file name or an address.
    const code = /^(?:epsg\s*:*\s*)?(\d+)$/i.exec(text)?.[1];
    if (code) return SpatialReference.fromEPSG(Number(code));
    if (/^(esri|ignf|ogc):\w+$|^epsg:\d+\+\d+$/i.test(text))
      return SpatialReference.fromUserInput(text);
    if (/^\+?(proj|init)=/.test(text)) return SpatialReference.fromProj4(text);
    if (/^\w+\s*\[/.test(text)) return SpatialReference.fromWKT(text);
  } catch {
    // Refused below, like a text of no known form.
  }
  throw new Refusal(
    `"${text.slice(0, 200)}" is not a known CRS. Give an EPSG code such as EPSG:32633, WKT or a PROJ string.`,
  );
}

/** The form in which a CRS is reported: `EPSG:n` if it matches one, else WKT. */
export function crsOf(reference: Gdal.SpatialReference | null | undefined): Crs | null {
  if (!reference || reference.isLocal()) return null;
  const wkt = reference.toWKT();
  // What GDAL makes of a GeoPackage with no CRS, and passes on to files converted from it.
  if (/^\w+\["Undefined geographic SRS"/i.test(wkt)) return null;
  let crs = codes.get(wkt);
  if (!crs) codes.set(wkt, (crs = matchCode(reference) ?? wkt));
  return crs;
}

function matchCode(reference: Gdal.SpatialReference): Crs | undefined {
  for (const identify of [(same: Gdal.SpatialReference) => same, identifyCommon, searchRegistry]) {
    try {
      const candidate = identify(reference);
      if (candidate.getAuthorityName(null) !== "EPSG") continue;
      const crs = `EPSG:${candidate.getAuthorityCode(null)}`;
      if (sameReference(spatialReference(crs), reference)) return crs;
    } catch {
      // GDAL throws where it finds no match.
    }
  }
  return undefined;
}

/** A PROJ string has no names to search the registry by. Those of WGS 84 are told by their form. */
function identifyCommon(reference: Gdal.SpatialReference): Gdal.SpatialReference {
  const form = /^\+proj=(?:longlat|utm \+zone=(\d+)( \+south)?) \+datum=WGS84/.exec(
    reference.toProj4(),
  );
  if (!form) return reference;
  const [, zone, south] = form;
  return spatialReference(zone ? utmZoneCrs(Number(zone), Boolean(south)) : WGS84);
}

/** gdal-async has no call to search the registry, but GDAL does so for a shapefile's `.prj`. */
function searchRegistry(reference: Gdal.SpatialReference): Gdal.SpatialReference {
  const driver = gdal().drivers.get("ESRI Shapefile");
  const path = "/vsimem/identify.shp";
  const written = driver.create(path);
  written.layers.create("identify", reference, gdal().wkbPoint);
  written.close();
  const read = driver.open(path, "r");
  try {
    // By way of a raster of one cell, because a layer's `srs` is not safe to read.
    const cell = ["-of", "MEM", "-burn", "1", "-ts", "1", "1", "-te", "0", "0", "1", "1"];
    const raster = gdal().rasterize("identify", read, cell);
    const found = raster.srs;
    raster.close();
    return found ?? reference;
  } finally {
    read.close();
    driver.deleteDataset(path);
  }
}

/** The text of a `.prj` file. */
export function esriWkt(crs: Crs): string {
  const copy = spatialReference(crs).clone();
  copy.morphToESRI();
  return copy.toWKT();
}

export function wkt2(crs: Crs): string {
  return withSettings({ OSR_WKT_FORMAT: "WKT2_2018" }, () => spatialReference(crs).toWKT());
}

/** The registry's name, or the one inside the WKT. */
export function crsName(crs: Crs): string {
  return crsLabel(wkt2(crs));
}

export function ellipsoidOf(crs: Crs): { semiMajorMetres: number; flattening: number } {
  const [semiMajorMetres, inverse] = [1, 2].map((child) =>
    Number(spatialReference(crs).getAttrValue("SPHEROID", child)),
  );
  return { semiMajorMetres, flattening: inverse ? 1 / inverse : 0 };
}

/** The CRS that a file states, or `null` if it is a local one or cannot be understood. */
export function crsOfText(text: string): Crs | null {
  try {
    return crsOf(spatialReference(text));
  } catch (error) {
    if (error instanceof GdalNotLoaded) throw error;
    return null;
  }
}

/** Checks a user's CRS, and gives it in the reported form. */
export function parseCrs(text: string): Crs {
  const reference = spatialReference(text);
  return crsOf(reference) ?? reference.toWKT();
}

/** The seven terms of the shift to WGS 84, where the definition states one. */
function statedShift(reference: Gdal.SpatialReference): number[] | undefined {
  if (!reference.getAttrValue("TOWGS84", 0)) return undefined;
  return Array.from({ length: 7 }, (_, i) => Number(reference.getAttrValue("TOWGS84", i)));
}

function sameReference(a: Gdal.SpatialReference, b: Gdal.SpatialReference): boolean {
  // ESRI's dialect drops the shift, which is all that tells two datums with no name apart.
  const [shiftA, shiftB] = [a, b].map(statedShift);
  const isNameless = [a, b].some((each) =>
    /^(D_)?unknown|^unnamed/i.test(each.getAttrValue("DATUM", 0) ?? ""),
  );
  if (isNameless && shiftA && shiftB?.some((term, i) => term !== shiftA[i])) return false;
  if (a.isSame(b)) return true;
  // ESRI's dialect has no axis order, which has no meaning here either.
  const [first, second] = [a, b].map((reference) => {
    const copy = reference.clone();
    copy.morphToESRI();
    return gdal().SpatialReference.fromWKT(copy.toWKT());
  });
  return first.isSame(second);
}

/** Compares by meaning, not by text. */
export function sameCrs(a: Crs | null, b: Crs | null): boolean {
  if (a === b) return true;
  return a !== null && b !== null && sameReference(spatialReference(a), spatialReference(b));
}

/** By their names, so two that have none count as one. */
export function sameDatum(a: Crs, b: Crs): boolean {
  const [first, second] = [a, b].map((crs) => spatialReference(crs).getAttrValue("DATUM", 0));
  return first === second;
}

export function isGeographic(crs: Crs | null): boolean {
  return crs !== null && spatialReference(crs).isGeographic();
}

export function epsilonOf(crs: Crs | null): number {
  return isGeographic(crs) ? EPSILON_DEGREES : EPSILON;
}

/** 1 where there is no CRS, and NaN in degrees. */
export function metresPerUnit(crs: Crs | null): number {
  if (crs === null) return 1;
  return isGeographic(crs) ? NaN : (spatialReference(crs).getLinearUnits().value as number);
}

/** The symbol of a CRS's unit, for labels. */
export function unitOf(crs: Crs | null): string {
  if (crs === null) return "map units";
  if (isGeographic(crs)) return "°";
  const metres = metresPerUnit(crs);
  return metres === 1 ? "m" : Math.abs(metres - 0.3048) < 1e-5 ? "ft" : "map units";
}

/** A short name for messages: the code, or the name inside the WKT. */
export function crsLabel(crs: Crs | null): string {
  return crs === null ? "no CRS" : (/"([^"]+)"/.exec(crs)?.[1] ?? crs);
}

/** The CRS of an input: the declared one, with a warning if the file says otherwise. */
export function declaredCrs(
  own: Crs | null,
  declared: string | undefined,
  name: string,
  feedback: Feedback,
): Crs | null {
  if (declared === undefined) return own;
  const crs = parseCrs(declared);
  if (own !== null && !sameCrs(own, crs)) {
    feedback.warn(
      `${name} says that its CRS is ${crsLabel(own)}, and was read as ${crsLabel(crs)}. ` +
        "No coordinate was changed: to transform them, use Reproject (geo.reproject).",
    );
  }
  return crs;
}
