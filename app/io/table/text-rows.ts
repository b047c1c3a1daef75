// Splits UTF-8 into rows and cells (RFC 4180). It works on bytes, and makes a string only of a
// cell that is asked for as text, which is what lets it read tens of millions of rows.
import { readPlainRows, type PlainRowsRequest } from "../../../native/plain-rows.ts";
import { unguarded } from "../../common/csv.ts";
import { Refusal } from "../../common/errors.ts";
import { plainText, type DecimalMark } from "./cells.ts";
import type { Row } from "./row.ts";

const MAX_ROW_BYTES = 2 ** 24;

const [TAB, LF, CR, SPACE, QUOTE, HASH, PLUS, COMMA, MINUS, POINT, ZERO, LOWER_E] =
  Buffer.from('\t\n\r "#+,-.0e');
const LOWER_CASE_BIT = 0x20;

/** A whole number below 2⁵³ and these powers are exact, so one division rounds rightly (Clinger 1990). */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const isDigit = (byte: number) => (byte - ZERO) >>> 0 < 10;

export interface Syntax {
  /** A space stands for any run of spaces and tabs. With none, each line is one cell. */
  separator?: string;
  /** A line that starts with `#` is a comment, in which a quote means nothing. */
  comments: boolean;
}

class TextRow implements Row {
  number = 0;
  width = 0;
  mark: DecimalMark | undefined;
  unsure = false;
  /** Whole lines, and then perhaps the start of another. */
  bytes: Buffer = Buffer.alloc(0);
  /** The end of the whole lines. */
  limit = 0;
  /** Where the next row starts. */
  next = 0;
  /** A quote was still open at `limit`. */
  openQuote = false;
  private store = Buffer.alloc(0);
  private lineStart = 0;
  private lineEnd = 0;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly separator: Buffer;

  constructor(private readonly syntax: Syntax) {
    this.separator = Buffer.from(syntax.separator ?? "\n");
  }

  /** Keeps what has not been read, and puts a chunk after it. */
  append(chunk: Buffer): void {
    const rest = this.bytes.subarray(this.next);
    const length = rest.length + chunk.length;
    if (this.store.length < length) this.store = Buffer.allocUnsafe(2 * length);
    const bytes = (this.bytes = this.store.subarray(0, length));
    chunk.copy(bytes, rest.copy(bytes));
    const afterFeed = bytes.lastIndexOf(LF) + 1;
    // A CR at the very end may be the first half of a CRLF.
    this.limit = afterFeed + bytes.subarray(afterFeed, -1).lastIndexOf(CR) + 1;
    this.next = 0;
    this.openQuote = false;
  }

  /** Takes the next row, unless it is cut short. */
  split(): boolean {
    const { bytes, starts, ends, next: start } = this;
    const separator = this.separator[0];
    const separatorLength = this.separator.length;
    const spaces = separator === SPACE;
    const alternative = spaces ? TAB : separator;
    const quotes = !(this.syntax.comments && bytes[start] === HASH && !this.startsWithError(start));
    let width = 0;
    let at = start;
    let byte: number;
    for (;;) {
      byte = bytes[at];
      while (byte === SPACE || (spaces && byte === TAB)) byte = bytes[++at];
      if (spaces && (byte === LF || byte === CR)) break;
      starts[width] = at;
      if (byte === QUOTE && quotes) {
        at = this.afterQuoted(at);
        if (at < 0) return false;
        byte = bytes[at];
      }
      for (;;) {
        while (byte !== separator && byte > CR) byte = bytes[++at];
        if (byte === LF || byte === CR) break;
        if (separatorLength === 1 ? byte === separator || byte === alternative : this.parts(at))
          break;
        byte = bytes[++at];
      }
      ends[width++] = at;
      if (byte === LF || byte === CR) break;
      at += separatorLength;
    }
    this.number++;
    this.width = width;
    this.lineStart = start;
    this.lineEnd = at;
    this.next = at + (byte === CR && bytes[at + 1] === LF ? 2 : 1);
    return true;
  }

  takePlainRows(request: PlainRowsRequest): number {
    const lines = this.bytes.subarray(this.next, this.limit);
    const [separator] = this.separator;
    if (lines.at(-1) !== LF || separator === LF || this.separator.length > 1) return 0;
    const { rows, bytes } = readPlainRows({ ...request, lines, separator });
    this.number += rows;
    this.next += bytes;
    return rows;
  }

  private parts(at: number): boolean {
    return this.separator.every((byte, i) => this.bytes[at + i] === byte);
  }

  private startsWithError(at: number): boolean {
    return /^#(N\/A|[A-Z/0]+[!?])/.test(this.bytes.toString("latin1", at, at + 8));
  }

  private afterQuoted(opening: number): number {
    const { bytes, limit } = this;
    let brokenLine = false;
    for (let at = opening + 1; at < limit; at++) {
      const byte = bytes[at];
      brokenLine ||= byte === LF || byte === CR;
      if (byte !== QUOTE || bytes[++at] === QUOTE) continue;
      // Two stray quotes must not swallow the rows between them.
      if (brokenLine && !this.endsCell(at)) break;
      return at;
    }
    this.openQuote = true;
    return -1;
  }

  private endsCell(at: number): boolean {
    return this.bytes[at] <= SPACE || this.parts(at);
  }

  cell(index: number): string {
    if (index >= this.width) return "";
    const start = this.starts[index];
    const end = this.ends[index];
    const raw = this.bytes.toString("utf8", start, end);
    let text = raw.length === end - start ? raw.trim() : plainText(raw);
    if (text.length > 1 && text.startsWith('"') && text.endsWith('"')) {
      text = text.slice(1, -1).replaceAll('""', '"').trim();
    }
    return unguarded(text);
  }

  plain(index: number): number {
    if (index >= this.width) return NaN;
    const { bytes } = this;
    let at = this.starts[index];
    let end = this.ends[index];
    if (bytes[at] === QUOTE && bytes[end - 1] === QUOTE) {
      at++;
      end--;
    }
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;

    const first = at;
    let digits = 0;
    for (; at < end && isDigit(bytes[at]); at++) digits = digits * 10 + (bytes[at] - ZERO);
    const wholeLength = at - first;
    if (wholeLength === 0 || (wholeLength > 1 && bytes[first] === ZERO)) return NaN;

    let power = 0;
    let mark: DecimalMark | undefined;
    if (at < end && (bytes[at] === POINT || bytes[at] === COMMA)) {
      mark = bytes[at++] === POINT ? "point" : "comma";
      const fraction = at;
      for (; at < end && isDigit(bytes[at]); at++) digits = digits * 10 + (bytes[at] - ZERO);
      power = fraction - at;
    }
    this.mark = mark;
    this.unsure = power === -3 && wholeLength <= 3 && bytes[first] !== ZERO && at === end;
    if (at < end) power += this.exponent(at, end);

    let value: number;
    if (digits < 2 ** 53 && Math.abs(power) < POWERS_OF_TEN.length) {
      value = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
    } else {
      const text = Number.isNaN(power) ? "?" : bytes.toString("latin1", first, end);
      value = Number(mark === "comma" ? text.replace(",", ".") : text);
      if (value === Infinity) return NaN;
    }
    return negative ? -value : value;
  }

  /** NaN if the rest of the cell is anything but an exponent. */
  private exponent(at: number, end: number): number {
    const { bytes } = this;
    if ((bytes[at++] | LOWER_CASE_BIT) !== LOWER_E) return NaN;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    let power = at < end ? 0 : NaN;
    for (; at < end; at++) power = isDigit(bytes[at]) ? power * 10 + (bytes[at] - ZERO) : NaN;
    return sign * power;
  }

  startsWithNumber(): boolean {
    if (this.width === 0) return false;
    const start = this.starts[0];
    return isDigit(this.bytes[this.bytes[start] === MINUS ? start + 1 : start]);
  }

  line(): string {
    return this.bytes.toString("utf8", this.lineStart, this.lineEnd).normalize();
  }
}

function* withLastLineEnded(chunks: Iterable<Buffer>): Generator<Buffer> {
  yield* chunks;
  yield Buffer.from([LF]);
}

/** Gives one object again and again. `name` is the file's, for messages. */
export function* textRows(chunks: Iterable<Buffer>, syntax: Syntax, name: string): Generator<Row> {
  const row = new TextRow(syntax);
  for (const chunk of withLastLineEnded(chunks)) {
    row.append(chunk);
    while (row.next < row.limit && row.split()) yield row;
    if (row.bytes.length - row.next > MAX_ROW_BYTES) break;
  }
  if (row.next === row.bytes.length) return;
  throw new Refusal(
    `${name}, row ${row.number + 1}: ` +
      (row.openQuote
        ? 'a quote (") opens here and never closes. Remove it, or add the closing one.'
        : `the row is longer than ${MAX_ROW_BYTES / 2 ** 20} MB. Check that the file is a table.`),
  );
}
