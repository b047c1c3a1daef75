// Where in a sheet the table stands: its header, its units and its first data row.
import type { TableOptions } from "../../contract/data.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { cellText, readCell, type MissingCodes } from "./cells.ts";
import { columnOf, type Column } from "./columns.ts";
import {
  filledCells,
  holdsNumber,
  isBlank,
  isComment,
  isNumericRow,
  StoredRow,
  textsOf,
  type Row,
} from "./row.ts";
import { noDataRows, type Sheet } from "./sheet.ts";
import { ColumnSurvey } from "./survey.ts";

const HEADER_CANDIDATES = 50;
const SAMPLED_ROWS = 200;

export interface LayoutRules {
  options: TableOptions;
  missing: MissingCodes;
  feedback: Feedback;
  /** Rows that start with `#` are comments below the header too. */
  comments: boolean;
  /** A table of numbers may do without a header. */
  headerOptional: boolean;
  /** The share of the columns sought by name that a header with these has. */
  fit?(columns: Column[]): number;
  /** Whether the row that would be the header is data, though it holds text. */
  isData?(row: Row): boolean;
}

export interface Layout {
  header?: StoredRow;
  units?: StoredRow;
  firstDataRow: number;
  /** The fields of the header, or else of the first row. */
  width: number;
  /** One for each place. An unnamed one has an empty header. */
  columns: Column[];
}

/** A lone `#` often heads a column of running numbers. */
function isRemark(row: Row, sheet: Sheet): boolean {
  if (!isComment(row)) return false;
  return row.cell(0) !== "#" || sheet.separator === " " || filledCells(row) < 3;
}

/** The first rows that are not blank, from the given header on. Leading comments are not counted. */
function firstRows(sheet: Sheet, { options, comments }: LayoutRules): StoredRow[] {
  const { headerRow = 0 } = options;
  const rows: StoredRow[] = [];
  for (const row of sheet.rows()) {
    if (row.number < headerRow || isBlank(row)) continue;
    const skipsComments = comments || rows.length === 0;
    if (skipsComments && row.number !== headerRow && isRemark(row, sheet)) continue;
    if (rows.push(StoredRow.of(row)) === HEADER_CANDIDATES + SAMPLED_ROWS) break;
  }
  return rows;
}

export function headersOf(row: Row, sheet: Sheet): string[] {
  const texts = textsOf(row);
  if (sheet.separator !== " ") return texts;
  // Splitting at spaces has parted `x [m]` from its unit, and `// X` from its slashes.
  const headers: string[] = [];
  for (const text of texts) {
    const isUnit = headers.length > 0 && /^(\[.*\]|\(.*\))$/.test(text);
    if (isUnit || (headers.length === 1 && headers[0] === "//"))
      headers.push(`${headers.pop()} ${text}`);
    else headers.push(text);
  }
  return headers;
}

function fits(rows: StoredRow[], sheet: Sheet, { fit }: LayoutRules): number[] {
  return rows.map((row) => fit?.(headersOf(row, sheet).map(columnOf)) ?? 0);
}

function candidatesAmong(rows: StoredRow[], sheet: Sheet): StoredRow[] {
  return rows.filter((row) => !isRemark(row, sheet)).slice(0, HEADER_CANDIDATES);
}

/** How well the best of a sheet's first rows would do as the header, from 0 to 1. */
export function bestFit(sheet: Sheet, rules: LayoutRules): number {
  return Math.max(0, ...fits(candidatesAmong(firstRows(sheet, rules), sheet), sheet, rules));
}

/** The header, or else the first row of a table that has none. */
function findTop(rows: StoredRow[], sheet: Sheet, rules: LayoutRules) {
  const { headerRow, columns } = rules.options;
  if (headerRow !== undefined) {
    if (headerRow === 0 || rows[0]?.number === headerRow) {
      return { top: rows.at(0), isHeader: headerRow > 0 };
    }
    throw new Refusal(
      `${sheet.label} has nothing in row ${headerRow}. Correct “Header row” ("headerRow").`,
    );
  }
  const candidates = candidatesAmong(rows, sheet);
  const named = columns ? -1 : fits(candidates, sheet, rules).indexOf(1);
  if (named >= 0) return { top: candidates[named], isHeader: true };

  const fullest = Math.max(...candidates.map(filledCells));
  const top = candidates.find((row) => filledCells(row) > fullest / 2);
  if (top && rules.isData?.(top)) return { top, isHeader: false };
  if (!top || !isNumericRow(top, rules.missing)) return { top, isHeader: true };
  if (rules.headerOptional || columns) return { top, isHeader: false };
  throw new Refusal(
    `${sheet.label} has no header row: row ${top.number} holds only numbers. Add a row that names the columns.`,
  );
}

function isUnitsRow([row, ...later]: StoredRow[], columns: Column[], missing: MissingCodes) {
  if (!row || holdsNumber(row)) return false;
  const numeric = columns.filter(({ index }) => {
    const survey = new ColumnSurvey(missing);
    for (const row of later) survey.add(row, index);
    return survey.mostlyNumbers;
  });
  const hasText = ({ index }: Column) => readCell(row.cell(index), missing) === "text";
  const names = columns.filter((column) => !numeric.includes(column) && hasText(column));
  // A name that the data use too makes it a data row with a mistyped number.
  const recurs = ({ index }: Column) =>
    later.some((other) => other.cell(index) === row.cell(index) && holdsNumber(other));
  if (names.some(recurs)) return false;
  // In a row that names no sample, a dash is the unit of a pure number.
  const isDash = ({ index }: Column) =>
    names.length === 0 && /^[-–—]$/.test(cellText(row.cell(index)));
  const units = numeric.filter(hasText).length;
  return units > 0 && units + numeric.filter(isDash).length >= numeric.length / 2;
}

function withUnits(columns: Column[], units: Row): Column[] {
  return columns.map((column) => {
    const cell = units.cell(column.index);
    if (readCell(cell) !== "text") return column;
    return { ...column, unit: cellText(cell).replace(/^\[(.*)\]$|^\((.*)\)$/, "$1$2") };
  });
}

export function findLayout(sheet: Sheet, rules: LayoutRules): Layout {
  const { feedback, missing } = rules;
  const rows = firstRows(sheet, rules);
  const { top, isHeader } = findTop(rows, sheet, rules);
  if (!top) throw noDataRows(sheet.label);
  const below = rows.slice(rows.indexOf(top) + 1);
  const headers = isHeader ? headersOf(top, sheet) : [];
  const width = isHeader ? headers.length : top.width;

  // A worksheet's rows have no ends, so a column may begin anywhere below the header.
  let places = width;
  if (sheet.workbook) {
    for (const row of sheet.rows())
      if (row.number > top.number) places = Math.max(places, row.width);
  }
  const columns = Array.from({ length: places }, (_, i) => columnOf(headers[i] ?? "", i));
  if (!isHeader) return { firstDataRow: top.number, width, columns };

  if (sheet.separator === " " && below.length > 0 && below.every((row) => row.width < width)) {
    feedback.warn(
      `${sheet.label}: the header has more words than the rows have cells. If a name holds a space, put it in quotes.`,
    );
  }
  if (!isUnitsRow(below, columns, missing)) {
    return { header: top, firstDataRow: top.number + 1, width, columns };
  }
  const [units] = below;
  feedback.warn(`${sheet.label}: row ${units.number} was taken for the units of the columns.`);
  const firstDataRow = units.number + 1;
  return { header: top, units, firstDataRow, width, columns: withUnits(columns, units) };
}
