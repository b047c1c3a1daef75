// The units of a surface. Lengths convert; any other text converts only to itself.
import { Refusal } from "../../common/errors.ts";
import { lengthFactor, statedLength, SURVEY_FOOT, unitText } from "../../common/length-units.ts";
import type { Crs } from "../../contract/data.ts";
import { isGeographic } from "../crs/crs.ts";
import { mapLengthUnit } from "../crs/vertical.ts";

/** The stored spelling: a length by its symbol, no padding, and `u` for either micro sign. */
export function normalUnit(text: string): string {
  const length = statedLength(text);
  return (length ? unitText(length) : text.trim()).replace(/[\u00b5\u03bc]/g, "u");
}

/** The unit of x and y for a surface whose file states only its CRS, if that. */
export function lateralUnit(crs: Crs | null): string {
  if (crs === null) return "px";
  return isGeographic(crs) ? "°" : normalUnit(unitText(mapLengthUnit(crs)!));
}

export function isLength(unit: string): boolean {
  return statedLength(unit) !== undefined;
}

export function canConvert(from: string, to: string): boolean {
  return from === to || (isLength(from) && isLength(to));
}

/** What a number in `from` is multiplied by to be in `to`. `what` names the numbers. */
export function unitFactor(from: string, to: string, what: string, parameter?: string): number {
  if (from === to) return 1;
  if (canConvert(from, to)) return lengthFactor(statedLength(from)!, statedLength(to)!);
  const named = (unit: string) => (unit ? `the unit "${unit}"` : "an unknown unit");
  throw new Refusal(
    `${what} cannot be converted from ${named(from)} to ${named(to)}. ` +
      "If a unit is missing or wrong, declare it with Import a surface.",
    parameter,
  );
}

/** Only a file spells the survey foot out, so that it converts exactly when it is read again. */
export function unitSymbol(unit: string): string {
  return unit.replaceAll(SURVEY_FOOT.name, SURVEY_FOOT.symbol);
}

/** For people: `um^2*mm` is µm²·mm, and an unknown unit is none. */
export function shownUnit(unit: string): string | undefined {
  const shown = unitSymbol(unit)
    .replace(/\bu(m|rad)\b/g, "µ$1")
    .replaceAll("^2", "²");
  return shown.replaceAll("*", "·") || undefined;
}

const bracketed = (unit: string) => (/[*/^]/.test(unit) ? `(${unit})` : unit);

/** `um^2` or `um*V`. With an unknown unit it is unknown. */
export function unitProduct(a: string, b: string): string {
  if (!a || !b) return "";
  return a === b ? `${bracketed(a)}^2` : `${a}*${b}`;
}

export function unitQuotient(a: string, b: string): string {
  return !a || !b || a === b ? "" : `${a}/${bracketed(b)}`;
}

/** The unit of a spectrum: the square of the heights' unit, times any other. */
export function powerUnit(zUnit: string, other = ""): string {
  return [unitProduct(zUnit, zUnit), other].filter(Boolean).join("*");
}

/** Whether slopes have a meaning as angles. */
export function hasLengths({ xyUnit, zUnit }: { xyUnit: string; zUnit: string }): boolean {
  return isLength(xyUnit) && isLength(zUnit);
}
