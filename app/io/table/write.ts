import fs from "node:fs";
import { BYTE_ORDER_MARK, csvLine, needsByteOrderMark, type CsvValue } from "../../common/csv.ts";

const BUFFERED_CHARACTERS = 2 ** 16;
const MOVED_BYTES = 2 ** 20;

/** A CSV file that is written row by row. */
export class CsvWriter {
  private readonly file: number;
  private pending: string;
  private size = 0;
  private marked = false;

  constructor(
    readonly path: string,
    headers: readonly string[],
  ) {
    this.file = fs.openSync(path, "w+");
    this.pending = csvLine(headers);
  }

  write(row: ArrayLike<CsvValue>): void {
    this.pending += csvLine(row);
    if (this.pending.length > BUFFERED_CHARACTERS) this.flush();
  }

  /** Gives the path. */
  close(): string {
    this.flush();
    fs.closeSync(this.file);
    return this.path;
  }

  private flush(): void {
    if (!this.marked && needsByteOrderMark(this.pending)) this.insertMark();
    const bytes = Buffer.from(this.pending);
    this.writeAt(this.size, bytes);
    this.size += bytes.length;
    this.pending = "";
  }

  /** Moves what has been written so far, since the mark must come first. */
  private insertMark(): void {
    const mark = Buffer.from(BYTE_ORDER_MARK);
    for (let end = this.size; end > 0; end -= MOVED_BYTES) {
      const block = Buffer.allocUnsafe(Math.min(end, MOVED_BYTES));
      fs.readSync(this.file, block, 0, block.length, end - block.length);
      this.writeAt(end - block.length + mark.length, block);
    }
    this.writeAt(0, mark);
    this.size += mark.length;
    this.marked = true;
  }

  private writeAt(position: number, bytes: Buffer): void {
    for (let done = 0; done < bytes.length;) {
      done += fs.writeSync(this.file, bytes, done, bytes.length - done, position + done);
    }
  }
}

/** Writes a table from its rows, and gives the path. */
export function writeCsv(
  path: string,
  headers: readonly string[],
  rows: Iterable<ArrayLike<CsvValue>>,
): string {
  const writer = new CsvWriter(path, headers);
  for (const row of rows) writer.write(row);
  return writer.close();
}

export type CsvColumn = readonly [header: string, values: ArrayLike<CsvValue>];

/** Writes a table from columns of equal length, and gives the path. */
export function writeCsvColumns(path: string, columns: readonly CsvColumn[]): string {
  const headers = columns.map(([header]) => header);
  const writer = new CsvWriter(path, headers);
  const length = columns[0]?.[1].length ?? 0;
  for (let i = 0; i < length; i++) writer.write(columns.map(([, values]) => values[i]));
  return writer.close();
}

/** Writes a table from objects that have the headers as keys, and gives the path. */
export function writeCsvRecords<Header extends string>(
  path: string,
  headers: readonly Header[],
  records: Iterable<Partial<Record<NoInfer<Header>, CsvValue>>>,
): string {
  const writer = new CsvWriter(path, headers);
  for (const record of records) writer.write(headers.map((header) => record[header]));
  return writer.close();
}
