// The model's text tables, whose columns go by their places and whose headers may be anything.
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { openTable, readText } from "../../../io/table/index.ts";
import type { Ini } from "../ini/ini.ts";
import type { FileKey } from "../ini/keys.ts";

export interface NumberTable {
  columns: number[][];
  /** Refuses a cell, both counted from 0. `problem` goes on from the cell's text. */
  refusal(row: number, column: number, problem: string): Refusal;
}

/** Gives `use` the first `width` columns, which must be full. */
export function readNumbers<Content>(
  ini: Ini,
  key: FileKey,
  width: number,
  use: (table: NumberTable) => Content,
): Content {
  return ini.reading(key, (path) => {
    const table = openTable(path, { headerOptional: true, feedback: ini.feedback });
    const wanted = table.columns.slice(0, width);
    if (wanted.length < width) {
      throw new Refusal(
        `${table.label} has ${counted(wanted.length, "column")}, where ${width} are needed. Part them with tabs.`,
      );
    }
    const data = table.read({ numbers: wanted });
    const columns = wanted.map((column) => Array.from(data.numbers(column)));
    const refusal = (row: number, column: number, problem: string) =>
      data.refusal(row, wanted[column], problem);
    columns.forEach((values, column) => {
      const row = values.findIndex(Number.isNaN);
      if (row >= 0) throw refusal(row, column, "has no value. Fill it in, or remove the row.");
    });
    return use({ columns, refusal });
  });
}

/** False for a header alone, which is what the tables of a river with a single segment hold. */
export function hasRows(ini: Ini, key: FileKey): boolean {
  return /\d|\n/.test(ini.reading(key, (path) => readText(path).trim()));
}
