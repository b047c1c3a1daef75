// The cells of one column of a table or layer.
import { plainNumber } from "../common/numbers.ts";
import type { FieldValue } from "../contract/geometry.ts";
import { pickNumbers } from "./arrays.ts";

/** No value is `null`. */
export type Texts = (string | null)[];
/** Among numbers, no value is NaN. */
export type Cells = Float64Array | Texts;

export const isText = (cells: Cells): cells is Texts => Array.isArray(cells);

export function cellAt(cells: Cells, row: number): FieldValue {
  const value = cells[row];
  return Number.isNaN(value) ? null : value;
}

/** The cells of these rows. A row of -1 gives no value. */
export function pickCells(cells: Cells, rows: ArrayLike<number>): Cells {
  if (isText(cells)) return Array.from(rows, (row) => (row < 0 ? null : cells[row]));
  return pickNumbers(cells, rows);
}

export function countEmpty(cells: Cells): number {
  let count = 0;
  for (let row = 0; row < cells.length; row++) if (cellAt(cells, row) === null) count++;
  return count;
}

/** Numbers are written in their shortest form. */
export function asTexts(cells: Cells): Texts {
  if (isText(cells)) return cells;
  return Array.from(cells, (value) => (Number.isNaN(value) ? null : String(value)));
}

/** Spaces around the number do not matter. */
export const numberIn = (text: string) => plainNumber(text.trim());
