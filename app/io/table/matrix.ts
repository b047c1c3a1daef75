// A block of numbers with no header, such as a height map saved as text.
import { requireMemory } from "../system/memory.ts";
import { unevenRow } from "./body.ts";
import { cellText, isNumber, readCell } from "./cells.ts";
import { columnOf, type Column } from "./columns.ts";
import { headersOf, type LayoutRules } from "./layout.ts";
import { NumberReader, type NumberRules } from "./number-reader.ts";
import { cellsOf, holdsNumber, isComment, isNumericRow, StoredRow, type Row } from "./row.ts";
import { noDataRows, openSheet, type Sheet } from "./sheet.ts";
import { ColumnSurvey, settleMark, type Settled } from "./survey.ts";
import { layoutRules, type TableRequest } from "./table.ts";

export interface Matrix {
  /** For messages: the file's name, with the sheet's in a workbook. */
  label: string;
  /** The lines above the numbers, comments included. */
  linesAbove: string[];
  /** The cells of the last such line that is no comment, if it has one for each column. */
  headings: Column[];
  columns: number;
  rows: number;
  /** Row by row from the top. NaN is no value. */
  values: Float64Array;
}

const isEmptyLine = (row: Row) => row.width <= 1 && row.cell(0) === "";

/** A row such as `y/x 0 1 2` with its label emptied, if it has a number over each column but the first. */
function asAxis(row: Row, below: Row, sheet: Sheet): StoredRow | undefined {
  const cells = cellsOf(row);
  const start = cells.findIndex((cell) => isNumber(readCell(cell)));
  if (start < 1) return undefined;
  const [label, places] = [cells.slice(0, start), cells.slice(start)];
  // Neither a mistyped number nor a line such as `Size: 640 480` has a corner.
  if (!/^(?![-+.]?\d).*[^:=]$/.test(label.map(cellText).join(" ").trim())) return undefined;
  const filled = places.at(-1) === "" ? places.slice(0, -1) : places;
  if (filled.length < 2 || !filled.every((cell) => isNumber(readCell(cell)))) return undefined;
  const corner = sheet.separator === " " ? [""] : label.map(() => "");
  if (!sheet.workbook && corner.length > 1) return undefined;
  const axis = new StoredRow(row.number, [...corner, ...places]);
  const fits = sheet.workbook ? axis.width >= below.width : axis.width === below.width;
  return fits ? axis : undefined;
}

function withRow(sheet: Sheet, replacement: Row): Sheet {
  return {
    ...sheet,
    *rows(onProgress) {
      for (const row of sheet.rows(onProgress))
        yield row.number === replacement.number ? replacement : row;
    },
  };
}

/** Rows with no value at all are data, unless more text follows before the first number. */
function findStart(sheet: Sheet, { options, missing, feedback }: LayoutRules, mayHaveAxes = false) {
  const { headerRow } = options;
  const lines: { row: number; text: string }[] = [];
  let firstRow: number | undefined;
  let nearMiss: number | undefined;
  let headers: string[] = [];
  let heading: StoredRow | undefined;
  let axis: StoredRow | undefined;
  for (const row of sheet.rows()) {
    if (isEmptyLine(row)) continue;
    const isData = headerRow === undefined ? isNumericRow(row, missing) : row.number > headerRow;
    if (isComment(row)) {
      lines.push({ row: row.number, text: row.line() });
    } else if (isData) {
      firstRow ??= row.number;
      if (headerRow !== undefined) break;
      if (!holdsNumber(row)) continue;
      if (mayHaveAxes && heading) axis = asAxis(heading, row, sheet);
      break;
    } else {
      lines.push({ row: row.number, text: row.line() });
      headers = headersOf(row, sheet);
      heading = StoredRow.of(row);
      const numbers = cellsOf(row).filter((cell) => isNumber(readCell(cell))).length;
      nearMiss = headerRow === undefined && numbers > 0.6 * row.width ? row.number : undefined;
      firstRow = undefined;
    }
  }
  if (firstRow === undefined) throw noDataRows(sheet.label);
  if (axis) [firstRow, headers] = [axis.number, []];
  else if (nearMiss) {
    feedback.warn(
      `${sheet.label}: row ${nearMiss} holds text among its numbers, and was taken for a heading. If it is data, correct it.`,
    );
  }
  return {
    sheet: axis ? withRow(sheet, axis) : sheet,
    firstRow,
    headers,
    linesAbove: lines.filter(({ row }) => row < firstRow).map(({ text }) => text),
  };
}

function* matrixRows(
  sheet: Sheet,
  firstRow: number,
  onProgress?: (fraction: number) => void,
): Generator<Row> {
  let next = firstRow;
  for (const row of sheet.rows(onProgress)) {
    if (row.number < firstRow) continue;
    // A worksheet does not store a row of empty cells.
    if (sheet.workbook) for (; next < row.number; next++) yield new StoredRow(next, []);
    next = row.number + 1;
    if (row.startsWithNumber() || !(isEmptyLine(row) || isComment(row))) yield row;
  }
}

/** The places that hold the matrix: a worksheet has margins, and a line may end in a separator. */
function measure(sheet: Sheet, firstRow: number) {
  let [rows, width, first, end] = [0, 0, Infinity, 0];
  for (const row of matrixRows(sheet, firstRow)) {
    if (rows++ === 0) width = row.width;
    if (row.width === 0) continue;
    if (sheet.workbook) {
      first = Math.min(
        first,
        cellsOf(row).findIndex((cell) => cell !== ""),
      );
    } else if (row.width !== width) throw unevenRow(sheet.label, row, width);
    end = Math.max(end, row.cell(row.width - 1) === "" ? row.width - 1 : row.width);
  }
  return sheet.workbook ? { rows, first, columns: end - first } : { rows, first: 0, columns: end };
}

function settleMatrix(sheet: Sheet, firstRow: number): Settled | undefined {
  if (sheet.separator !== ";" && !sheet.mayHoldCommas()) return { mark: "point" };
  const survey = new ColumnSurvey();
  for (const row of matrixRows(sheet, firstRow)) {
    for (let index = 0; index < row.width; index++) survey.add(row, index);
    if (survey.proven) break;
  }
  return settleMark(survey, undefined, sheet.separator);
}

export function readMatrix(
  path: string,
  request: Pick<TableRequest, "options" | "noData" | "feedback"> &
    Pick<NumberRules, "isKnownCode"> & {
      /** A label before a first row of numbers is the corner of its axes, and is read as no value. */
      mayHaveAxes?: boolean;
    } = {},
): Matrix {
  const rules = { ...layoutRules(request), comments: true };
  const { feedback } = rules;
  const { sheet, firstRow, headers, linesAbove } = findStart(
    openSheet(path, rules),
    rules,
    request.mayHaveAxes,
  );
  const { label } = sheet;
  const { rows, first, columns } = measure(sheet, firstRow);
  requireMemory(8 * rows * columns, label, "Export a smaller part of it.");

  const reader = new NumberReader({
    ...rules,
    label,
    isKnownCode: request.isKnownCode,
    headerOf: (index) => `column_${index + 1}`,
    settle: () => settleMatrix(sheet, firstRow),
  });
  const values = new Float64Array(rows * columns);
  let at = 0;
  for (const row of matrixRows(sheet, firstRow, (fraction) => feedback.progress(fraction))) {
    for (let index = first; index < first + columns; index++)
      values[at++] = reader.read(row, index);
  }
  reader.report(label, feedback);
  const over = headers.slice(first, headers.findLastIndex(Boolean) + 1);
  const headings = over.length === columns ? over.map(columnOf) : [];
  return { label, linesAbove, headings, columns, rows, values };
}
