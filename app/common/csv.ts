// The text of a CSV file: comma, decimal point, RFC 4180 quotes, and no cell that a spreadsheet
// would take for a formula.

/** `null`, `undefined`, NaN and the infinities are written as an empty cell. */
export type CsvValue = string | number | boolean | null | undefined;

export const BYTE_ORDER_MARK = "\uFEFF";

// Text that already looks guarded is guarded again, so that reading gives back what was written.
const FORMULA = /^'*[=+\-@\t\r]/;
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
// A spreadsheet set to another language splits at semicolons and tabs too.
const NEEDS_QUOTES = /[",;|\t\r\n]/;

function csvCell(value: CsvValue): string {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
  const text = String(value ?? "");
  const guarded = FORMULA.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** Drops the apostrophe that keeps a spreadsheet from running a cell as a formula. */
export function unguarded(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** JSON writes numbers as `String` does, but makes no string of each, which halves the time. */
function csvNumbers(numbers: number[]): string {
  const text = JSON.stringify(numbers).slice(1, -1);
  return numbers.every(Number.isFinite) ? text : text.replaceAll("null", "");
}

/** One row with its line end. */
export function csvLine(values: ArrayLike<CsvValue>): string {
  let line = "";
  for (let i = 0; i < values.length;) {
    if (i > 0) line += ",";
    const numbers: number[] = [];
    while (typeof values[i] === "number") numbers.push(values[i++] as number);
    line += numbers.length > 0 ? csvNumbers(numbers) : csvCell(values[i++]);
  }
  return `${line || '""'}\n`;
}

/** Excel needs the mark to show accents rightly, while some programs trip over it. */
export function needsByteOrderMark(text: string): boolean {
  return /[\u0080-\uFFFF]/.test(text);
}

/** A whole file, to be saved as UTF-8. */
export function csvText(headers: readonly string[], rows: Iterable<ArrayLike<CsvValue>>): string {
  const text = csvLine(headers) + Array.from(rows, csvLine).join("");
  return needsByteOrderMark(text) ? BYTE_ORDER_MARK + text : text;
}
