// A row of a text file or of a worksheet.
import type { PlainRowsRequest } from "../../../native/plain-rows.ts";
import { Refusal } from "../../common/errors.ts";
import {
  cellText,
  isNumber,
  readCell,
  type Cell,
  type DecimalMark,
  type MissingCodes,
} from "./cells.ts";

/** A text file's row is valid only until the next is read. `StoredRow.of` keeps one. */
export interface Row {
  /** As a spreadsheet shows it. */
  readonly number: number;
  readonly width: number;
  /** Trimmed, and empty beyond the row's end. */
  cell(index: number): Cell;
  /** The fast path: the value of a plain number, with its one mark as the decimal mark. Else NaN. */
  plain(index: number): number;
  /** The mark in the last plain number. */
  readonly mark: DecimalMark | undefined;
  /** That mark could also be a thousands separator. */
  readonly unsure: boolean;
  /** The fast path past the rules for blank rows, comments and summaries. */
  startsWithNumber(): boolean;
  /** Reads the plain rows that follow, and gives their number. Only `number` is valid afterwards. */
  takePlainRows?(request: PlainRowsRequest): number;
  /** As it stands in the file. */
  line(): string;
}

export class StoredRow implements Row {
  readonly mark = undefined;
  readonly unsure = false;
  readonly width: number;

  /** `cells` may have holes. */
  constructor(
    readonly number: number,
    private readonly cells: readonly Cell[],
  ) {
    this.width = cells.length;
  }

  static of(row: Row): StoredRow {
    return row instanceof StoredRow ? row : new StoredRow(row.number, cellsOf(row));
  }

  cell(index: number): Cell {
    return this.cells[index] ?? "";
  }

  plain(index: number): number {
    const cell = this.cells[index];
    return typeof cell === "number" ? cell : NaN;
  }

  startsWithNumber(): boolean {
    return typeof this.cells[0] === "number";
  }

  line(): string {
    return textsOf(this).join(" ").trim();
  }
}

export function cellsOf(row: Row): Cell[] {
  return Array.from({ length: row.width }, (_, index) => row.cell(index));
}

export function textsOf(row: Row): string[] {
  return cellsOf(row).map(cellText);
}

export function filledCells(row: Row): number {
  return cellsOf(row).filter((cell) => cell !== "").length;
}

/** The fence that comes along with a table copied from Markdown is blank too. */
export function isBlank(row: Row): boolean {
  for (let index = 0; index < row.width; index++) {
    if (!/^([-–—]|```\w*)?$/.test(cellText(row.cell(index)))) return false;
  }
  return true;
}

/** A spreadsheet's error, such as `#N/A`, does not make a comment. */
export function isComment(row: Row): boolean {
  const first = row.cell(0);
  return typeof first === "string" && first.startsWith("#") && readCell(first) === "text";
}

export function holdsNumber(row: Row): boolean {
  return cellsOf(row).some((cell) => isNumber(readCell(cell)));
}

/** It holds only numbers and spellings of no value. */
export function isNumericRow(row: Row, missing: MissingCodes): boolean {
  return cellsOf(row).every((cell) => {
    const reading = readCell(cell, missing);
    return reading !== "text" && reading !== "date";
  });
}

const SHOWN_CHARACTERS = 60;

export function quoted(text: string): string {
  return `"${text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text}"`;
}

const LISTED_NAMES = 12;

/** For a message: the first few in quotes, and how many more there are. */
export function listNames(names: readonly string[], most = LISTED_NAMES): string {
  const more = names.length - most;
  return names.slice(0, most).map(quoted).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

export interface CellPlace {
  /** The file, with the sheet of a workbook. */
  label: string;
  row: number;
  header: string;
}

/** `problem` goes on from the cell's text: "is negative. Correct it." */
export function cellRefusal({ label, row, header }: CellPlace, cell: Cell, problem: string) {
  const subject = cell === "" ? "the cell" : quoted(cellText(cell));
  return new Refusal(`${label}, row ${row}, column ${quoted(header)}: ${subject} ${problem}`);
}
