// Numbers as people read them. Nothing here depends on the computer's locale.
import type { Json } from "../contract/data.ts";
import type { Figure } from "../contract/result.ts";

/** Four significant digits or so many decimals, but never fewer than the whole part has. */
export function formatNumber(value: number, decimals?: number): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (decimals === undefined && size !== 0 && (size < 1e-4 || size >= 1e12)) {
    return Number(value.toPrecision(4)).toExponential();
  }
  const rounded = size >= 1000 ? Math.round(value) : Number(value.toPrecision(4));
  const [whole, fraction] = (
    decimals === undefined ? String(rounded) : value.toFixed(decimals)
  ).split(".");
  const grouped = size >= 10_000 ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole;
  const text = fraction ? `${grouped}.${fraction}` : grouped;
  return Number(text) === 0 ? text.replace("-", "") : text;
}

/** To four significant digits, which is all that a chart needs to keep. */
export const brief = (value: number) => Number(value.toPrecision(4));

export function formatValue(value: Json, decimals?: number): string {
  if (value === null) return "–";
  if (typeof value === "number") return formatNumber(value, decimals);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  if (Array.isArray(value)) {
    const parts = value.map((item) => formatValue(item, decimals));
    return parts.join(parts.some((part) => part.includes(",")) ? "; " : ", ");
  }
  return Object.entries(value)
    .map(([name, item]) => `${name}: ${formatValue(item, decimals)}`)
    .join("; ");
}

/** Whether a unit can follow it, which it cannot after an empty list or the word "none". */
export const hasAmount = (value: Json) =>
  value !== null && !["", "none"].includes(formatValue(value));

/** A figure's value with its unit. */
export function formatFigure({ value, unit, decimals }: Figure): string {
  const text = formatValue(value, decimals);
  return unit && hasAmount(value) ? `${text}${unit === "°" ? "" : " "}${unit}` : text;
}

export function withUnit(label: string, unit?: string): string {
  return unit ? `${label} (${unit})` : label;
}

/** "1 cell", "22,181 cells". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

/** Widens a range, by a twentieth at most at each end, to numbers that read well in a legend. */
export function roundedRange([low, high]: [number, number]): [number, number] {
  if (!(low < high)) return [low, high];
  const step = 10 ** Math.floor(Math.log10((high - low) / 20));
  const ends = [Math.floor(low / step + 1e-6), Math.ceil(high / step - 1e-6)];
  return ends.map((steps) => Number((steps * step).toPrecision(15))) as [number, number];
}

/** "a", "a and b", or the first few and how many more. */
export function listed(items: readonly string[], most = 5): string {
  const shown = items.slice(0, most);
  const last = items.length > most ? `${formatNumber(items.length - most)} more` : shown.pop();
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : (last ?? "");
}

/** "row 3", "rows 3 and 7". */
export function listedAs(noun: string, items: readonly (string | number)[]): string {
  return `${noun}${items.length === 1 ? "" : "s"} ${listed(items.map(String))}`;
}

/** The largest of 1, 2 and 5 times a power of ten that is not above a value. */
export function roundBelow(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((factor) => factor * power <= value) ?? 1);
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** NaN unless the whole text is a finite number with a decimal point. */
export function plainNumber(text = ""): number {
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}
