// The grid that all maps of a model share.
import { Refusal } from "../../../common/errors.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import type { Cells } from "../../../io/raster/index.ts";
import {
  stripsOfHeight,
  isRotated,
  shiftBetween,
  type Grid,
  type Window,
} from "../../../math/grid/grid.ts";

/** About the most that a run with every extension holds. */
const BYTES_PER_CELL = 160;
/** The headers of old models round their corners. */
const SLACK_CELLS = 0.01;
const CELLS_PER_BAND = 2 ** 16;

/** Bands of whole rows that are small enough to stay in the processor's cache. */
export function bandsOf(grid: Grid): Window[] {
  return stripsOfHeight(grid, Math.ceil(CELLS_PER_BAND / grid.columns));
}

/** The terrain model's grid, if a model can run on it. */
export function modelGridOf({ grid, name }: Cells): Grid {
  const { transform: t, columns, rows } = grid;
  if (isRotated(t) || t[1] <= 0 || Math.abs(t[1] + t[5]) > 1e-5 * t[1]) {
    throw new Refusal(
      `${name} has cells that are not square, or not upright. Reproject it to one cell size.`,
    );
  }
  requireMemory(
    BYTES_PER_CELL * columns * rows,
    `A model of ${columns} × ${rows} cells`,
    "Clip its maps to the catchment, or use larger cells.",
  );
  return grid;
}

export function isOnGrid(grid: Grid, other: Grid): boolean {
  const isAsLarge = other.columns === grid.columns && other.rows === grid.rows;
  return (
    isAsLarge && shiftBetween(grid, other, SLACK_CELLS)?.every((cells) => cells === 0) === true
  );
}

function describeGrid({ columns, rows, transform: t }: Grid): string {
  return `${columns} × ${rows} cells of ${t[1]} m from ${t[0]}, ${t[3]}`;
}

export function requireOnGrid(grid: Grid, file: Cells, cure: string): void {
  if (isOnGrid(grid, file.grid)) return;
  throw new Refusal(
    `${file.name} is on another grid (${describeGrid(file.grid)}) than the model (${describeGrid(grid)}). ${cure}`,
  );
}
