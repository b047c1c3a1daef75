// What one cell says, before its column's decimal mark is known.

/** Only a workbook has cells other than text. A percent is as shown: 17.7, and not 0.177. */
export type Cell = string | number | { percent: number } | { date: string };

export type DecimalMark = "point" | "comma";

/** Its value with each decimal mark, or NaN where it is no number with that mark. */
export interface NumberReading extends Record<DecimalMark, number> {
  percent?: boolean;
  /** It is the limit in a cell such as `<0.01`. */
  below?: boolean;
}

/** `undetected` is below a detection limit that the cell does not give. */
export type Reading = NumberReading | "empty" | "no-value" | "undetected" | "date" | "text";

const NO_VALUE = new Set(
  `na n/a n.a. nan -nan null none nodata bad - -- --- – — ?
  #n/a #div/0! #value! #ref! #num! #name? #null!`.split(/\s+/),
);
const UNDETECTED = /^(n\.d\.|nd|bdl|<\s*(lod|loq|dl))$/;

function numberPattern(mark: string, other: string): RegExp {
  const plain = `(?:\\d+(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:e[+-]?\\d+)?`;
  const separator = `[${other} \\u00A0\\u202F\\u2009'’]`;
  const grouped = `[1-9]\\d{0,2}(${separator})\\d{3}(?:\\1\\d{3})*(?:[${mark}]\\d*)?`;
  return new RegExp(`^[+-]?(?:${plain}|${grouped})$`, "i");
}
const WITH_POINT = numberPattern(".", ",");
const WITH_COMMA = numberPattern(",", ".");

function valueOf(text: string, pattern: RegExp): number {
  const match = pattern.exec(text);
  if (!match) return NaN;
  const digits = match[1] ? text.replaceAll(match[1], "") : text;
  const value = Number(digits.replace(",", "."));
  return Number.isFinite(value) ? value : NaN;
}

/** Two texts that look alike are alike, also where one was pasted from a web page. */
export function plainText(text: string): string {
  return text
    .normalize()
    .replace(/[\u00A0\u2009\u202F]/g, " ")
    .replace(/[\u00AD\u200B\u2060]/g, "")
    .trim();
}

function readNumber(typed: string): NumberReading | undefined {
  // East Asian keyboards type digits and signs in full width.
  const text = typed.replace(/[％-９＜]/g, (wide) => wide.normalize("NFKC"));
  const below = text.startsWith("<");
  const percent = text.endsWith("%");
  const bare = text
    .slice(below ? 1 : 0, percent ? -1 : undefined)
    .trim()
    .replaceAll("−", "-");
  const point = valueOf(bare, WITH_POINT);
  const comma = valueOf(bare, WITH_COMMA);
  return Number.isNaN(point) && Number.isNaN(comma) ? undefined : { point, comma, percent, below };
}

/** The user's own codes for no value. */
export class MissingCodes {
  readonly numbers: number[];
  readonly texts: Set<string>;

  constructor(codes: readonly (string | number)[] = []) {
    const texts = codes.map((code) => String(code).trim().normalize().toLowerCase());
    this.texts = new Set(texts);
    this.numbers = texts
      .map((text) => valueOf(text, WITH_POINT) || valueOf(text, WITH_COMMA))
      .filter((value) => !Number.isNaN(value));
  }
}

export function readCell(cell: Cell, missing?: MissingCodes): Reading {
  if (typeof cell === "number") return { point: cell, comma: cell };
  if (typeof cell !== "string") {
    return "date" in cell ? "date" : { point: cell.percent, comma: cell.percent, percent: true };
  }
  if (cell === "") return "empty";
  const lower = cell.toLowerCase();
  if (NO_VALUE.has(lower) || missing?.texts.has(lower)) return "no-value";
  return readNumber(cell) ?? (UNDETECTED.test(lower) ? "undetected" : "text");
}

export function isNumber(reading: Reading): reading is NumberReading {
  return typeof reading !== "string";
}

/** The mark with which alone it is a number. */
export function provenMark({ point, comma }: NumberReading): DecimalMark | undefined {
  return Number.isNaN(comma) ? "point" : Number.isNaN(point) ? "comma" : undefined;
}

export function cellText(cell: Cell): string {
  if (typeof cell !== "object") return String(cell);
  return "date" in cell ? cell.date : `${cell.percent}%`;
}
