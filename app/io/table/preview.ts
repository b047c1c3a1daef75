import { attempt, Refusal } from "../../common/errors.ts";
import type { PreviewRow, TablePreview } from "../../contract/table-preview.ts";
import { cellText } from "./cells.ts";
import { SEPARATORS, type Delimiter } from "./delimiter.ts";
import { namedCoordinates, pointRules, pointsOf, type PointOptions } from "./points.ts";
import { isBlank, textsOf, type Row } from "./row.ts";
import type { Sheet } from "./sheet.ts";
import { sheetFor, Table } from "./table.ts";

const PREVIEWED_ROWS = 20;

function firstRows(rows: Iterable<Row>, count: number, cellsOf: (row: Row) => string[]) {
  const found: PreviewRow[] = [];
  attempt(() => {
    for (const row of rows) {
      if (!isBlank(row) && found.push({ row: row.number, cells: cellsOf(row) }) === count) return;
    }
  });
  return found;
}

function describeSheet({ workbook, text, separator }: Sheet) {
  const delimiters = Object.keys(SEPARATORS) as Delimiter[];
  const delimiter = delimiters.find((name) => SEPARATORS[name] === separator);
  return {
    sheets: workbook?.sheets ?? [],
    detected: { sheet: workbook?.sheet, encoding: text?.encoding, delimiter },
  };
}

function proposedCoordinates(path: string, table: Table, options: PointOptions) {
  const named = namedCoordinates(table, options) !== undefined;
  const { x, y, z, geographic, crs } = pointsOf(path, table, options);
  if (!named && !(table.mostlyNumbers(x) && table.mostlyNumbers(y))) return undefined;
  return { x: x.header, y: y.header, z: z?.header, named, geographic, crs };
}

/** The first rows of a table and how it would be read. A fault in it is reported, and not thrown. */
export function previewTable(
  path: string,
  options: PointOptions = {},
  count = PREVIEWED_ROWS,
): TablePreview {
  const warnings: string[] = [];
  const feedback = { progress() {}, warn: (text: string) => void warnings.push(text) };
  const rules = { ...pointRules(options, { feedback }), comments: false };
  const nothing = { sheets: [], detected: {}, columns: [], rows: [], warnings };

  // Comments can hide the separator of a file of points, but in other tables `#3` may be an id.
  const sheet = attempt(() => sheetFor(path, { ...rules, comments: true }));
  if (sheet instanceof Refusal) return { ...nothing, problem: sheet.message };
  let table = attempt(() => new Table(sheet, { ...rules, comments: true }));
  if (table instanceof Refusal) {
    const rows = firstRows(sheet.rows(), count, textsOf);
    return { ...nothing, ...describeSheet(sheet), rows, problem: table.message };
  }
  const asPoints = table;
  const proposed = attempt(() => proposedCoordinates(path, asPoints, options));
  const coordinates = proposed instanceof Refusal ? undefined : proposed;
  if (asPoints.layout.header && !coordinates) table = attempt(() => new Table(sheet, rules));
  const shown = table instanceof Refusal ? asPoints : table;

  const { columns, decimal, layout } = shown;
  const { sheets, detected } = describeSheet(sheet);
  const cellsOf = (row: Row) => columns.map(({ index }) => cellText(row.cell(index)));
  return {
    sheets,
    detected: { ...detected, decimal, headerRow: layout.header?.number ?? 0 },
    columns: columns.map((column) => ({
      header: column.header,
      unit: column.unit,
      numeric: attempt(() => shown.mostlyNumbers(column)) === true,
    })),
    rows: firstRows(shown.rows(feedback), count, cellsOf),
    coordinates,
    warnings: [...new Set(warnings)],
  };
}
