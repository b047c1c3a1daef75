// The units of a cloud's distances and heights.
import type { Crs } from "../../contract/data.ts";
import { isGeographic, metresPerUnit } from "../crs/crs.ts";

export const LENGTH_UNITS = {
  metre: { metres: 1, code: 9001, wkt: "metre" },
  foot: { metres: 0.3048, code: 9002, wkt: "foot" },
  "us-foot": { metres: 1200 / 3937, code: 9003, wkt: "US survey foot" },
} as const;
export type LengthUnit = keyof typeof LENGTH_UNITS;
const UNIT_NAMES = Object.keys(LENGTH_UNITS) as LengthUnit[];

/** The heights' unit, and their vertical CRS where the file names one. */
export interface Vertical {
  unit: LengthUnit;
  epsg?: number;
  wkt?: string;
}

export function unitOfMetres(metres: number): LengthUnit | undefined {
  return UNIT_NAMES.find((name) => Math.abs(LENGTH_UNITS[name].metres - metres) < 2e-7);
}

export function unitOfCode(code: number | undefined): LengthUnit | undefined {
  return UNIT_NAMES.find((name) => LENGTH_UNITS[name].code === code);
}

export interface Units {
  /** Null with no CRS, and in a unit that lidar does not use. */
  horizontal: LengthUnit | "degree" | null;
  vertical: LengthUnit | null;
  /** Metres in one unit. With no CRS both are 1, and in degrees the first is NaN. */
  horizontalMetres: number;
  verticalMetres: number;
  /** For labels. */
  horizontalSymbol: string;
  verticalSymbol: string;
}

const SYMBOLS = { metre: "m", foot: "ft", "us-foot": "ft", degree: "°" };

export function unitsOf(cloud: { crs: Crs | null; vertical?: Vertical }): Units {
  const horizontalMetres = metresPerUnit(cloud.crs);
  const length = cloud.crs === null ? null : (unitOfMetres(horizontalMetres) ?? null);
  const horizontal = isGeographic(cloud.crs) ? "degree" : length;
  const vertical = cloud.vertical?.unit ?? (horizontal === "degree" ? "metre" : horizontal);
  const symbol = (unit: Units["horizontal"]) =>
    unit ? SYMBOLS[unit] : cloud.crs === null ? "m" : "map units";
  return {
    horizontal,
    vertical,
    horizontalMetres,
    verticalMetres: vertical ? LENGTH_UNITS[vertical].metres : horizontalMetres,
    horizontalSymbol: symbol(horizontal),
    verticalSymbol: symbol(vertical),
  };
}
