// Fills gaps so that each filled cell is the mean of its neighbours: Laplace's equation, solved by
// conjugate gradients with a multigrid preconditioner of aggregated cells (Braess 1995). The work
// is about in step with the number of empty cells, however large a hole is.
import { solveLaplace } from "../../../native/laplace.ts";

export interface FillOptions {
  /** How far a filled value may lie from the exact solution. */
  tolerance: number;
  /** A cell's width and height. Neighbours weigh 1 / distance². By default cells are square. */
  cellSize?: readonly [number, number];
  /** If given, only the empty cells marked here are filled. Mark whole holes. */
  only?: Uint8Array;
}

/** The solver holds whole stretches of a row, with their share of the coarser grids. */
const STRETCH_CELLS = 16;
const BYTES_PER_STRETCH = 80 * STRETCH_CELLS;

/** About the memory needed to fill the marked cells. A lone cell needs none. */
export function bytesToFill(marked: Uint8Array, columns: number): number {
  let stretches = 0;
  for (let cell = marked.indexOf(1); cell >= 0; cell = marked.indexOf(1, cell + 1)) {
    const around = marked[cell - 1] | marked[cell + 1];
    if (!(around | marked[cell - columns] | marked[cell + columns])) continue;
    stretches++;
    cell += STRETCH_CELLS - 1;
  }
  return BYTES_PER_STRETCH * stretches;
}

interface Cells {
  columns: number;
  rows: number;
  values: Float64Array;
}

/**
 * Fills the NaN cells in place, and gives their number. At the grid's border a cell is the mean of
 * the neighbours that exist. A grid with no value at all is left as it is.
 */
export function fillByLaplace({ columns, rows, values }: Cells, options: FillOptions): number {
  const { tolerance, only, cellSize: [width, height] = [1, 1] } = options;
  return solveLaplace({ columns, rows, values, only, vertical: (width / height) ** 2, tolerance });
}
