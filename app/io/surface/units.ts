// The units of a surface. Lengths convert; any other text converts only to itself.
import { Refusal } from "../../common/errors.ts";

const PICOMETRES = new Map([
  ["m", 1e12],
  ["cm", 1e10],
  ["mm", 1e9],
  ["um", 1e6],
  ["nm", 1e3],
  ["pm", 1],
  ["in", 25.4e9],
]);

/** The stored spelling: without padding, and with `u` for either micro sign. */
export function normalUnit(text: string): string {
  return text
    .trim()
    .replace(/[\u00b5\u03bc]/g, "u")
    .replace(/^met(re|er)s?$/i, "m");
}

export function isLength(unit: string): boolean {
  return PICOMETRES.has(unit);
}

export function canConvert(from: string, to: string): boolean {
  return from === to || (isLength(from) && isLength(to));
}

/** What a number in `from` is multiplied by to be in `to`. `what` names the numbers. */
export function unitFactor(from: string, to: string, what: string, parameter?: string): number {
  if (from === to) return 1;
  if (canConvert(from, to)) return PICOMETRES.get(from)! / PICOMETRES.get(to)!;
  const named = (unit: string) => (unit ? `the unit "${unit}"` : "an unknown unit");
  throw new Refusal(
    `${what} cannot be converted from ${named(from)} to ${named(to)}. ` +
      "If a unit is missing or wrong, declare it with Import a surface.",
    parameter,
  );
}

/** For people: `um^2*mm` is µm²·mm, and an unknown unit is none. */
export function shownUnit(unit: string): string | undefined {
  const shown = unit.replace(/\bu(m|rad)\b/g, "µ$1").replaceAll("^2", "²");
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
