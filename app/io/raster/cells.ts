// Cells that are read window by window, wherever they come from.
import { overlapOf, wholeOf, type Grid, type Raster, type Window } from "../../math/grid/grid.ts";
import { requireMemory } from "../system/memory.ts";
import type { Storage } from "./cell-types.ts";

/** One band, read window by window. */
export interface Cells {
  /** The file's name, for messages. */
  name: string;
  grid: Grid;
  /** Values with NaN for no-data. The window may reach past the edges, where all is no-data. */
  read(window?: Window): Float64Array;
}

export interface Band extends Cells {
  storage: Storage;
  description: string;
  /** ISO text. */
  time?: string;
  unit: string | undefined;
  /** As `read` for a window within the grid, using an array of its size again where it can. */
  readInto(window: Window, values: Float64Array): Float64Array;
}

/** Reads a window that may reach past the grid, given a reader for windows inside it. */
export function readPadded(
  grid: Grid,
  window: Window,
  read: (inside: Window) => Float64Array,
): Float64Array {
  const inside = overlapOf(window, wholeOf(grid));
  if (inside?.columns === window.columns && inside.rows === window.rows) return read(inside);
  const values = new Float64Array(window.columns * window.rows).fill(NaN);
  if (!inside) return values;
  const part = read(inside);
  for (let row = 0; row < inside.rows; row++) {
    const target = (inside.row - window.row + row) * window.columns + inside.column - window.column;
    values.set(part.subarray(row * inside.columns, (row + 1) * inside.columns), target);
  }
  return values;
}

/** The cells of `source` on another grid, from which it lies so many whole cells east and south. */
export function shiftedCells(source: Cells, grid: Grid, [east, south]: [number, number]): Cells {
  return {
    name: source.name,
    grid,
    read: (window = wholeOf(grid)) =>
      readPadded(grid, window, (inside) =>
        source.read({ ...inside, column: inside.column - east, row: inside.row - south }),
      ),
  };
}

/** A raster in memory, for code that reads by windows. */
export function cellsOf({ values, ...grid }: Raster, name: string): Cells {
  const readInside = ({ column, row, columns, rows }: Window) => {
    const part = new Float64Array(columns * rows);
    for (let i = 0; i < rows; i++) {
      const start = (row + i) * grid.columns + column;
      part.set(values.subarray(start, start + columns), i * columns);
    }
    return part;
  };
  return { name, grid, read: (window = wholeOf(grid)) => readPadded(grid, window, readInside) };
}

/** All cells at once. `copies` is how many arrays of that size the method will hold. */
export function readAll(cells: Cells, copies = 2): Raster {
  const { columns, rows } = cells.grid;
  requireMemory(
    8 * columns * rows * copies,
    `Working on the ${columns} × ${rows} cells of ${cells.name}`,
    "Clip it to the area of interest, or reproject it to larger cells.",
  );
  return { ...cells.grid, values: cells.read() };
}
