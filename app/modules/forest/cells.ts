// Steps on grids of cells that the ground filters and the canopy model share.
import { medianCells, openCells } from "../../../native/moving-windows.ts";
import { requireMemory } from "../../io/memory.ts";
import type { Places } from "../../math/delaunay.ts";
import { squaredDistances } from "../../math/distance-transform.ts";
import { cellIndexer, EPSILON, type Grid, type Raster } from "../../math/grid.ts";

/** The cell of each place, or -1 if it lies outside or is not wanted. */
export function cellsOfPlaces(grid: Grid, { x, y, wanted }: Places): Int32Array {
  const cellAt = cellIndexer(grid);
  const cells = new Int32Array(x.length);
  for (let i = 0; i < cells.length; i++) cells[i] = !wanted || wanted[i] ? cellAt(x[i], y[i]) : -1;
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

/** The most that any method here holds for a cell: the morphological filter, as it inpaints. */
const BYTES_PER_CELL = 170;

export function emptyRaster(grid: Grid): Raster {
  requireMemory(
    BYTES_PER_CELL * grid.columns * grid.rows,
    `One piece of ${grid.columns} × ${grid.rows} cells, with its margin,`,
    "Choose larger cells, or a smaller tileSize.",
  );
  return { ...grid, values: new Float64Array(grid.columns * grid.rows).fill(NaN) };
}

export function lowestInCells(grid: Grid, cells: Int32Array, z: Float64Array): Raster {
  const raster = emptyRaster(grid);
  const { values } = raster;
  for (let i = 0; i < cells.length; i++) {
    if (cells[i] >= 0 && !(values[cells[i]] <= z[i])) values[cells[i]] = z[i];
  }
  return raster;
}

/** The steps (right, down, right, down, …) to all the cells at one squared distance. */
function stepsAt(squared: number): Int32Array {
  const steps: number[] = [];
  for (let right = 1; right * right <= squared; right++) {
    const down = Math.round(Math.sqrt(squared - right * right));
    if (right * right + down * down !== squared) continue;
    steps.push(right, down, -down, right, -right, -down, down, -right);
  }
  return Int32Array.from(steps);
}

/**
 * Gives each empty cell the value of the nearest cell within `maxDistance` map units that has one,
 * or the mean of equally near ones. Filled cells are no sources.
 */
export function fillFromNearest(raster: Raster, maxDistance = Infinity): Raster {
  const { columns, rows, values, transform } = raster;
  const known = new Uint8Array(values.length);
  for (let i = 0; i < known.length; i++) known[i] = Number.isNaN(values[i]) ? 0 : 1;
  const distances = squaredDistances(known, columns);
  const limit = Math.min(((maxDistance + EPSILON) / transform[1]) ** 2, Number.MAX_VALUE);
  const near = Array.from({ length: 256 }, (_, squared) => stepsAt(squared));
  const far = new Map<number, Int32Array>();
  const filled = values.slice();
  for (let row = 0, cell = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, cell++) {
      const squared = distances[cell];
      if (squared === 0 || squared > limit) continue;
      let steps = squared < near.length ? near[squared | 0] : far.get(squared);
      if (!steps) far.set(squared, (steps = stepsAt(squared)));
      let sum = 0;
      let count = 0;
      for (let i = 0; i < steps.length; i += 2) {
        const c = column + steps[i];
        const r = row + steps[i + 1];
        if (c < 0 || c >= columns || r < 0 || r >= rows || !known[r * columns + c]) continue;
        sum += values[r * columns + c];
        count++;
      }
      filled[cell] = sum / count;
    }
  }
  return { ...raster, values: filled };
}

/** A window, as the cells that it reaches to each side in its middle row and each further one. */
export const square = (radius: number) => new Uint32Array(radius + 1).fill(radius);
export const disc = (radius: number) =>
  square(radius).map((_, row) => Math.floor(Math.sqrt(radius ** 2 - row ** 2)));

/** Opens a full raster by one window after another, and flags the cells that a step lowers by more than its limit. */
export function flagByOpenings(
  { columns, rows, values }: Raster,
  steps: Iterable<{ window: Uint32Array; limit: number }>,
  flagged: Uint8Array = new Uint8Array(values.length),
): Uint8Array {
  const [scratch, ...results] = [0, 1, 2].map(() => new Float64Array(values.length));
  for (const { window, limit } of steps) {
    const [result] = results.reverse();
    openCells({ columns, rows, values, result, scratch, halfWidths: window });
    flagLowered(values, result, limit + EPSILON, flagged);
    values = result;
  }
  return flagged;
}

function flagLowered(before: Float64Array, after: Float64Array, by: number, flagged: Uint8Array) {
  for (let i = 0; i < flagged.length; i++) if (before[i] - after[i] > by) flagged[i] = 1;
}

/** The median in a square of `kernel` cells. Empty cells are left out, and stay empty. */
export function medianFiltered(raster: Raster, kernel: number): Raster {
  const { columns, rows, values } = raster;
  const result = new Float64Array(values.length);
  medianCells({ columns, rows, values, result, halfWidth: (kernel - 1) / 2 });
  return { ...raster, values: result };
}
