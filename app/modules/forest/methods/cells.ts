// Steps on grids of cells that the ground filters and the canopy model share.
import { findCells, gatherLeast } from "../../../../native/binning.ts";
import { fillCells, openCells } from "../../../../native/moving-windows.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import type { Places } from "../../../math/geometry/delaunay.ts";
import { EPSILON, type Grid, type Raster } from "../../../math/grid/grid.ts";

/** What `cellIndexer` gives for each place on a north-up grid, or -1 if it is not wanted. */
export function cellsOfPlaces(grid: Grid, { x, y, wanted }: Places): Int32Array {
  requireRoomFor(grid);
  const { columns, rows, transform } = grid;
  const [left, cellSize, , top] = transform;
  const cells = new Int32Array(x.length);
  findCells({ x, y, wanted, columns, rows, left, top, cellSize, epsilon: EPSILON, cells });
  return cells;
}

export function centresOf({ columns, rows, transform: t }: Grid): Places {
  const [x, y] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
  for (let row = 0.5, cell = 0; row < rows; row++) {
    for (let column = 0.5; column < columns; column++, cell++) {
      x[cell] = t[0] + column * t[1] + row * t[2];
      y[cell] = t[3] + column * t[4] + row * t[5];
    }
  }
  return { x, y };
}

/** Enough for the methods that hold the most for a cell, which inpaint or triangulate. */
const BYTES_PER_CELL = 170;

function requireRoomFor(grid: Grid): void {
  requireMemory(
    BYTES_PER_CELL * grid.columns * grid.rows,
    `One piece of ${grid.columns} × ${grid.rows} cells, with its margin,`,
    "Choose larger cells, or a smaller tileSize.",
  );
}

export function emptyRaster(grid: Grid, value = NaN): Raster {
  requireRoomFor(grid);
  const values = new Float64Array(grid.columns * grid.rows);
  return { ...grid, values: value === 0 ? values : values.fill(value) };
}

/** Of the points that have a cell and a z, and are marked in `chosen` if that is given. */
function extremeInCells(sign: number) {
  return (grid: Grid, cells: Int32Array, z: Float64Array, chosen?: Uint8Array): Raster => {
    const raster = emptyRaster(grid, 0);
    gatherLeast({ cells, z, chosen, sign, values: raster.values });
    return raster;
  };
}
export const lowestInCells = extremeInCells(1);
export const highestInCells = extremeInCells(-1);

export function valuesInCells(values: Float64Array, cells: Int32Array): Float64Array {
  const found = new Float64Array(cells.length);
  for (let i = 0; i < cells.length; i++) found[i] = cells[i] < 0 ? NaN : values[cells[i]];
  return found;
}

/**
 * Gives each empty cell the value of the nearest cell within `maxDistance` map units that has one,
 * or the mean of equally near ones. Filled cells are no sources.
 */
export function fillFromNearest(raster: Raster, maxDistance = Infinity): Raster {
  const { columns, rows, values, transform } = raster;
  const result = new Float64Array(values.length);
  fillCells({ columns, rows, values, result, reach: (maxDistance + EPSILON) / transform[1] });
  return { ...raster, values: result };
}

/** A window, as the cells that it reaches to each side in its middle row and each further one. */
export const square = (radius: number) => new Uint32Array(radius + 1).fill(radius);
export const disc = (radius: number) =>
  square(radius).map((_, row) => Math.floor(Math.sqrt(radius ** 2 - row ** 2)));

/**
 * Opens a full raster in place by one window after another, and flags the cells that a step lowers
 * by more than its limit.
 */
export function flagByOpenings(
  { columns, rows, values }: Raster,
  steps: Iterable<{ window: Uint32Array; limit: number }>,
  flagged: Uint8Array = new Uint8Array(values.length),
): Uint8Array {
  const cells = { columns, rows, values, flagged, scratch: new Float64Array(values.length) };
  for (const { window, limit } of steps) {
    openCells({ ...cells, halfWidths: window, limit: limit + EPSILON });
  }
  return flagged;
}
