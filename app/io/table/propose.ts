// For the `suggest` of tools that read tables.
import type { TableOptions } from "../../contract/data.ts";
import { looseName, matchingColumns, type Column, type ColumnQuery } from "./columns.ts";
import type { Table } from "./table.ts";

/** The column that a run would find, or else the first whose loose header has these words. */
export function likeliestColumn(
  table: Table,
  query: ColumnQuery,
  words: RegExp,
): Column | undefined {
  const [found] = matchingColumns(table.columns, query);
  return found ?? table.columns.find(({ header }) => words.test(looseName(header)));
}

/** Names the worksheet that the tool would read, so that the dialog's preview shows that one. */
export function proposeSheet({ sheet: { workbook } }: Table): { tableOptions?: TableOptions } {
  return workbook && workbook.sheets.length > 1 ? { tableOptions: { sheet: workbook.sheet } } : {};
}
