import ExcelJS from "exceljs";
import { openTable } from "../../../app/io/table/index.ts";
import { scratchFile } from "../../support/files.ts";

export function listener() {
  const warnings = [];
  return { warnings, feedback: { progress() {}, warn: (text) => warnings.push(text) } };
}

/** Reads the named columns of a file, as plain lists by name. */
export function readFile(file, { numbers = [], texts = [], options = undefined }) {
  const { warnings, feedback } = listener();
  const table = openTable(file, { options, feedback, required: [...numbers, ...texts] });
  const find = (name) => table.column(name);
  const data = table.read({ numbers: numbers.map(find), texts: texts.map(find) });
  const values = Object.fromEntries([
    ...numbers.map((name) => [name, [...data.numbers(find(name))]]),
    ...texts.map((name) => [name, data.texts(find(name))]),
  ]);
  return { ...values, rows: [...data.rows], warnings, table, data };
}

export const read = (content, use) => readFile(scratchFile("samples.csv", content), use);

/** A workbook from rows by sheet name. `adjust` may set formats on it. */
export async function workbookFile(sheets, adjust = undefined) {
  const workbook = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(sheets)) workbook.addWorksheet(name).addRows(rows);
  adjust?.(workbook);
  return scratchFile("samples.xlsx", Buffer.from(await workbook.xlsx.writeBuffer()));
}
