// The number formats of a workbook that change what a stored number means.
import type { Cell } from "./cells.ts";

export type FormatKind = "number" | "percent" | "date";

const BUILT_IN_PERCENTS = [9, 10];
/** From and to. Those of 27 to 36 and 50 to 58 are East Asian (ECMA-376, part 1, 18.8.30). */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

const MS_PER_DAY = 86_400_000;

export function formatKind(id: number, code?: string): FormatKind {
  if (code === undefined) {
    if (BUILT_IN_PERCENTS.includes(id)) return "percent";
    return BUILT_IN_DATES.some(([from, to]) => id >= from && id <= to) ? "date" : "number";
  }
  // Literal text, padding, colours and conditions say nothing about the number.
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard/gi, "");
  if (symbols.includes("%")) return "percent";
  return /[ymdhs]/i.test(symbols) ? "date" : "number";
}

/** As ISO 8601. A serial number below 1 is a time of day. */
function dateText(days: number, from1904: boolean): string {
  const dayZero = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const iso = new Date(dayZero + Math.round(days * MS_PER_DAY)).toJSON() as string | null;
  if (!iso) return String(days);
  const [date, time] = iso.replace(/(\.000)?Z$/, "").split("T");
  if (days >= 0 && days < 1) return time;
  return time === "00:00:00" ? date : `${date}T${time}`;
}

export function formattedCell(
  value: number,
  kind: FormatKind | undefined,
  from1904: boolean,
): Cell {
  if (kind === "date") return { date: dateText(value, from1904) };
  if (kind !== "percent") return value;
  // Moving the decimal point is exact, where 0.07 × 100 is 7.000000000000001.
  const [digits, power] = value.toExponential().split("e");
  return { percent: Number(`${digits}e${Number(power) + 2}`) };
}
