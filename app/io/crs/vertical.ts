// The two parts of a compound CRS: the map's system, and that of the heights.
import {
  FOOT,
  lengthOfMetres,
  METRE,
  SURVEY_FOOT,
  type LengthUnit,
} from "../../common/length-units.ts";
import type { Crs } from "../../contract/data.ts";
import { crsOf, isGeographic, metresPerUnit, sameCrs, spatialReference } from "./crs.ts";

/** The first node of a WKT text that has one of these keywords, up to its closing bracket. */
export function wktNode(text: string, keywords: string): string | undefined {
  const start = text.search(new RegExp(`\\b(${keywords})\\s*\\[`, "i"));
  if (start < 0) return undefined;
  let depth = 0;
  let quoted = false;
  for (let i = start; i < text.length; i++) {
    if (text[i] === '"') quoted = !quoted;
    else if (quoted) continue;
    else if (text[i] === "[") depth++;
    else if (text[i] === "]" && --depth === 0) return text.slice(start, i + 1);
  }
  return undefined;
}

const isCompound = (crs: Crs | null): crs is Crs =>
  crs !== null && Boolean(spatialReference(crs).getAttrValue("COMPD_CS", 0));

/** The CRS without its vertical part. Grids and positions are compared by this alone. */
export function horizontalCrs(crs: Crs): Crs;
export function horizontalCrs(crs: Crs | null): Crs | null;
export function horizontalCrs(crs: Crs | null): Crs | null {
  if (!isCompound(crs)) return crs;
  const part = wktNode(spatialReference(crs).toWKT(), "PROJCS|GEOGCS");
  return part === undefined ? null : crsOf(spatialReference(part));
}

/** Whether positions mean the same in both, whatever their heights do. */
export const sameMap = (a: Crs | null, b: Crs | null) =>
  a === b || sameCrs(horizontalCrs(a), horizontalCrs(b));

export interface VerticalSystem {
  wkt: string;
  unit?: LengthUnit;
  /** The datum's name, unless the system states none. */
  datum?: string;
}

export function verticalSystem(crs: Crs | null): VerticalSystem | undefined {
  const wkt = isCompound(crs) ? wktNode(spatialReference(crs).toWKT(), "VERT_CS") : undefined;
  if (wkt === undefined) return undefined;
  return { wkt, unit: lengthOfMetres(unitOfWkt(wkt).metres), datum: datumOfWkt(wkt) };
}

/** The length is NaN where no unit is stated. Some writers name feet, and give them a length of 1. */
export function unitOfWkt(verticalWkt: string): { metres: number; isMisstated: boolean } {
  const [, name = "", metres] = /UNIT\s*\[\s*"([^"]*)"\s*,\s*([\d.eE+-]+)/i.exec(verticalWkt) ?? [];
  const isMisstated = Number(metres) === 1 && /f(oo|ee)t/i.test(name);
  const foot = /us|survey/i.test(name) ? SURVEY_FOOT : FOOT;
  return { metres: isMisstated ? foot.metres : Number(metres), isMisstated };
}

export function datumOfWkt(verticalWkt: string): string | undefined {
  const name = /(?:VERT_|V)DATUM\s*\[\s*"([^"]*)"/i.exec(verticalWkt)?.[1].replaceAll("_", " ");
  return name && !/^(unknown|unnamed|unspecified)/i.test(name) ? name : undefined;
}

/** The map of `to` with the vertical system of `from`, since no tool changes a vertical datum. */
export function keepingVertical(from: Crs | null, to: Crs): Crs {
  const vertical = verticalSystem(from);
  return vertical ? compoundCrs(to, vertical.wkt) : horizontalCrs(to);
}

function compoundCrs(map: Crs, verticalWkt: string): Crs {
  const horizontal = horizontalCrs(map);
  const wkt = spatialReference(horizontal).toWKT();
  const name = [wkt, verticalWkt].map((part) => /"([^"]*)"/.exec(part)?.[1]).join(" + ");
  return crsOf(spatialReference(`COMPD_CS["${name}",${wkt},${verticalWkt}]`)) ?? horizontal;
}

/** A map's CRS that also states the unit of height, on no named datum. A vector file has no other place for it. */
export function withHeightUnit(map: Crs, { name, metres }: LengthUnit): Crs {
  const parts = `VERT_DATUM["unknown",2005],UNIT["${name}",${metres}],AXIS["Up",UP]`;
  return compoundCrs(map, `VERT_CS["height (${name})",${parts}]`);
}

/** The unit in which lengths on this map are measured: metres in degrees, and none without a CRS. */
export function mapLengthUnit(crs: Crs | null): LengthUnit | undefined {
  if (crs === null) return undefined;
  if (isGeographic(crs)) return METRE;
  const metres = metresPerUnit(crs);
  const name = spatialReference(crs).getLinearUnits().units as string;
  return lengthOfMetres(metres) ?? { symbol: name, name, metres, picometres: metres * 1e12 };
}
