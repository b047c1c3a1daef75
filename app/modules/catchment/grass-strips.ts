// How a grass strip that may be narrower than a cell acts on that cell.
import type { Geometry } from "../../contract/geometry.ts";
import { p } from "../../sdk/params.ts";
import { areaOf, perimeterOf } from "./layers/shapes.ts";

const LEAST_WIDTH_M = 1;

/** The short side of the rectangle with the same perimeter and area. NaN if there is none. */
export function rectangleWidth(perimeter: number, area: number): number {
  return (perimeter - Math.sqrt(perimeter ** 2 - 16 * area)) / 4;
}

/** The stated width, or else that of the shape. One as compact as a square fills its cells. */
export function stripWidth(stated: number | undefined, shape: Geometry, cellSize: number): number {
  if (stated) return Math.max(stated, LEAST_WIDTH_M);
  const [perimeter, area] = [perimeterOf(shape), areaOf(shape)];
  const isOblong = perimeter ** 2 > 16 * area * (1 + 1e-9);
  return Math.max(isOblong ? rectangleWidth(perimeter, area) : cellSize, LEAST_WIDTH_M);
}

export const stripKtcParam = p.choice({
  label: "Trapping in a strip",
  help: "How the transport coefficient ktc falls with the width of a strip.",
  options: {
    zhang: "By measured trapping (Zhang et al. 2010)",
    linear: "By its share of the cell",
  },
  default: "zhang",
  advanced: true,
});

export interface StripSetting {
  cellSize: number;
  cGrass: number;
  /** The C of the rest of the cell. */
  cField: number;
  ktcLow: number;
  ktcHigh: number;
  stripKtc: "zhang" | "linear";
}

/** The C and ktc of a cell that a strip crosses. */
export function stripFactors(widthM: number, setting: StripSetting): { c: number; ktc: number } {
  const { cellSize, cGrass, cField, ktcLow, ktcHigh, stripKtc } = setting;
  const share = Math.min(widthM / cellSize, 1);
  // The part of the sediment that grass of this width traps (Zhang et al. 2010).
  const trapped = 0.909 * (1 - Math.exp(-0.446 * widthM));
  return {
    c: share * cGrass + (1 - share) * cField,
    ktc: stripKtc === "zhang" ? ktcHigh * (1 - trapped) : share * ktcLow + (1 - share) * ktcHigh,
  };
}
