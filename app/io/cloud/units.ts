// The units of a cloud's distances and heights.
import type { Crs } from "../../contract/data.ts";
import { FOOT, lengthOfMetres, METRE, SURVEY_FOOT } from "../../common/length-units.ts";
import type { LengthUnit as Length } from "../../common/length-units.ts";
import { isGeographic, metresPerUnit } from "../crs/crs.ts";
import { mapLengthUnit } from "../crs/vertical.ts";

/** The units that a LAS file can state, under the names that tools take and report. */
export const LENGTH_UNITS = { metre: METRE, foot: FOOT, "us-foot": SURVEY_FOOT } as const;
export type LengthUnit = keyof typeof LENGTH_UNITS;
const UNIT_NAMES = Object.keys(LENGTH_UNITS) as LengthUnit[];

/** The heights' unit, and their vertical CRS where the file names one. */
export interface Vertical {
  unit: LengthUnit;
  epsg?: number;
  wkt?: string;
}

export function unitOfMetres(metres: number): LengthUnit | undefined {
  return UNIT_NAMES.find((name) => LENGTH_UNITS[name] === lengthOfMetres(metres));
}

export function unitOfCode(code: number | undefined): LengthUnit | undefined {
  return UNIT_NAMES.find((name) => LENGTH_UNITS[name].epsg === code);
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

/** Heights in a unit, on the datum of `former`. Undefined for a unit that no cloud can state. */
export function verticalIn(length: Length | undefined, former?: Vertical): Vertical | undefined {
  const unit = length && unitOfMetres(length.metres);
  return unit && { ...former, unit };
}

/** Undefined for a cloud with no CRS. */
export function heightUnitOf(cloud: { crs: Crs | null; vertical?: Vertical }): Length | undefined {
  return cloud.vertical ? LENGTH_UNITS[cloud.vertical.unit] : mapLengthUnit(cloud.crs);
}

export function unitsOf(cloud: { crs: Crs | null; vertical?: Vertical }): Units {
  const horizontalMetres = metresPerUnit(cloud.crs);
  const length = cloud.crs === null ? null : (unitOfMetres(horizontalMetres) ?? null);
  const horizontal = isGeographic(cloud.crs) ? "degree" : length;
  const vertical = cloud.vertical?.unit ?? (horizontal === "degree" ? "metre" : horizontal);
  const symbol = (unit: Units["horizontal"]) =>
    unit === "degree"
      ? "°"
      : unit
        ? LENGTH_UNITS[unit].symbol
        : cloud.crs === null
          ? "m"
          : "map units";
  return {
    horizontal,
    vertical,
    horizontalMetres,
    verticalMetres: vertical ? LENGTH_UNITS[vertical].metres : horizontalMetres,
    horizontalSymbol: symbol(horizontal),
    verticalSymbol: symbol(vertical),
  };
}
