// A cloud's horizontal and vertical CRS as one WKT text, as LAS 1.4, PLY and .prj files hold them.
import fs from "node:fs";
import type { Crs } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import { crsOf, parseCrs, spatialReference } from "../crs/crs.ts";
import { datumOfWkt, unitOfWkt, wktNode } from "../crs/vertical.ts";
import { GdalNotLoaded } from "../gdal.ts";
import { withExtension } from "../system/files.ts";
import type { CloudDescription } from "./cloud.ts";
import { LENGTH_UNITS, unitOfMetres, unitsOf, type Vertical } from "./units.ts";

export type CloudCrs = Pick<CloudDescription, "crs" | "vertical">;

export function verticalOfWkt(wkt: string): Vertical | undefined {
  const { metres, isMisstated } = unitOfWkt(wkt);
  const unit = unitOfMetres(metres);
  if (isMisstated) return unit && { unit };
  const code = /(?:AUTHORITY|ID)\s*\[\s*"EPSG"\s*,\s*"?(\d+)"?\s*\]\s*\]$/i.exec(wkt)?.[1];
  const isFirstDialect = /^VERT_CS/i.test(wkt);
  return (
    unit && { unit, epsg: code ? Number(code) : undefined, wkt: isFirstDialect ? wkt : undefined }
  );
}

/** The parts are cut out as text, because writers join them in ways that GDAL does not take. */
export function crsOfWkt(text: string): CloudCrs {
  const vertical = wktNode(text, "VERT_CS|VERTCS|VERTCRS");
  let horizontal = wktNode(text, "PROJCS|GEOGCS|PROJCRS|GEOGCRS|GEODCRS");
  if (horizontal === undefined) return { crs: null };
  if (vertical) horizontal = horizontal.replace(vertical, "").replace(/,\s*(?=[,\]])/, "");
  try {
    const crs = crsOf(spatialReference(horizontal));
    return { crs, vertical: vertical === undefined ? undefined : verticalOfWkt(vertical) };
  } catch (error) {
    if (error instanceof Refusal) return { crs: null };
    throw error;
  }
}

/** A user's CRS, which may be a compound one. */
export function parseCloudCrs(text: string): CloudCrs & { crs: Crs } {
  const wkt = spatialReference(text).toWKT();
  const parts = /^COMPD_CS/.test(wkt) ? crsOfWkt(wkt) : undefined;
  return { crs: parts?.crs ?? parseCrs(text), vertical: parts?.vertical };
}

/** The vertical CRS of a code, if there is one. */
export function verticalOfCode(epsg: number): Vertical | undefined {
  try {
    const wkt = wktNode(spatialReference(`EPSG:${epsg}`).toWKT(), "VERT_CS");
    return wkt === undefined ? undefined : verticalOfWkt(wkt);
  } catch (error) {
    if (error instanceof GdalNotLoaded) throw error;
    return undefined;
  }
}

function verticalWkt({ unit, epsg, wkt }: Vertical): string {
  const known = wkt ? verticalOfWkt(wkt) : epsg === undefined ? undefined : verticalOfCode(epsg);
  const stated = wkt ?? known?.wkt;
  if (stated && known?.unit === unit) return stated;
  const { metres, epsg: code, name } = LENGTH_UNITS[unit];
  const datum = (stated && wktNode(stated, "VERT_DATUM")) ?? 'VERT_DATUM["unknown",2005]';
  return `VERT_CS["height in ${name}",${datum},UNIT["${name}",${metres},AUTHORITY["EPSG","${code}"]],AXIS["Up",UP]]`;
}

export function wktOf({ crs, vertical }: CloudCrs): string | undefined {
  if (crs === null) return undefined;
  const horizontal = spatialReference(crs).toWKT();
  const addsNothing =
    !vertical?.wkt && !vertical?.epsg && vertical?.unit === unitsOf({ crs }).vertical;
  if (!vertical || addsNothing) return horizontal;
  const name = /"([^"]*)"/.exec(horizontal)?.[1] ?? "unnamed";
  return `COMPD_CS["${name} with heights",${horizontal},${verticalWkt(vertical)}]`;
}

export const verticalDatumOf = ({ vertical }: CloudCrs) =>
  vertical && datumOfWkt(verticalWkt(vertical));

/** The CRS of a raster made from the cloud: compound if the cloud names a vertical datum. */
export function crsWithHeights(cloud: CloudCrs): Crs | null {
  const { crs } = cloud;
  if (crs === null || !verticalDatumOf(cloud)) return crs;
  return crsOf(spatialReference(wktOf(cloud)!)) ?? crs;
}

/** States the CRS of a table of points in a file beside it. */
export function writePrjBeside(path: string, cloud: CloudCrs): void {
  const wkt = wktOf(cloud);
  if (wkt) fs.writeFileSync(withExtension(path, "prj"), wkt);
}
