// The cells around a cell, by their places in raster order.
import type { Grid } from "./grid.ts";

export type Size = Pick<Grid, "columns" | "rows">;

/** Visits the cell's eight neighbours, or fewer at the border. */
export function forEachNeighbour(
  { columns, rows }: Size,
  cell: number,
  visit: (neighbour: number, isDiagonal: boolean) => void,
): void {
  const column = cell % columns;
  const row = (cell - column) / columns;
  const lastRow = Math.min(row + 1, rows - 1);
  const lastColumn = Math.min(column + 1, columns - 1);
  for (let r = Math.max(row - 1, 0); r <= lastRow; r++) {
    for (let c = Math.max(column - 1, 0); c <= lastColumn; c++) {
      if (r !== row || c !== column) visit(r * columns + c, r !== row && c !== column);
    }
  }
}

/** Visits each cell of the outermost rows and columns; some perhaps twice. */
export function forEachBorderCell({ columns, rows }: Size, visit: (cell: number) => void): void {
  for (let column = 0; column < columns; column++) {
    visit(column);
    visit((rows - 1) * columns + column);
  }
  for (let row = 1; row < rows - 1; row++) {
    visit(row * columns);
    visit(row * columns + columns - 1);
  }
}
