// Putting the columns of a result together.
import { uniqueNames } from "../../../io/vector/index.ts";
import { isText, pickCells, type Cells } from "../../../math/cells.ts";
import { requireRowMemory } from "../../../sdk/inputs/row-memory.ts";
import type { RowColumn, Rows } from "../../../sdk/inputs/rows.ts";

const FEWER_ROWS = "Work on a part of the input at a time.";

/** Text, or integer if all its numbers are whole, or else real. */
export function columnOfCells(name: string, cells: Cells): RowColumn {
  if (isText(cells)) return { name, type: "text", cells };
  const isWhole = cells.every((value) => Number.isSafeInteger(value) || Number.isNaN(value));
  return { name, type: isWhole ? "integer" : "real", cells };
}

/** A row of -1 gives empty cells. */
export function pickColumns(columns: readonly RowColumn[], rows: ArrayLike<number>): RowColumn[] {
  // Texts are shared with the input, so that each cell costs no more than a number.
  requireRowMemory({ numbers: columns.length * rows.length }, "The result", FEWER_ROWS);
  return columns.map((column) => ({ ...column, cells: pickCells(column.cells, rows) }));
}

export function pickRows({ columns, geometries }: Rows, rows: readonly number[]): Rows {
  return {
    length: rows.length,
    columns: pickColumns(columns, rows),
    geometries: geometries && rows.map((row) => geometries[row]),
  };
}

/** Gives `_2` to each column whose name is taken, but never takes the name of a later one for that. */
export function avoidingNames(
  columns: readonly RowColumn[],
  taken: readonly string[],
): RowColumn[] {
  const lower = new Set(taken.map((name) => name.toLowerCase()));
  const used = [...taken, ...columns.map(({ name }) => name)];
  return columns.map((column) => {
    if (!lower.has(column.name.toLowerCase())) return column;
    const [name] = uniqueNames([column.name], used);
    used.push(name);
    return { ...column, name };
  });
}

/** Those on the left keep their names. */
export const sideBySide = (left: readonly RowColumn[], right: readonly RowColumn[]) => [
  ...left,
  ...avoidingNames(
    right,
    left.map(({ name }) => name),
  ),
];
