// Fills gaps so that each filled cell is the mean of its neighbours: Laplace's equation, solved by
// conjugate gradients with a multigrid preconditioner of aggregated cells (Braess 1995). The work
// is in step with the number of empty cells, however large a hole is.

export interface FillOptions {
  /** How far a filled value may lie from the exact solution. */
  tolerance: number;
  /** A cell's width and height. Neighbours weigh 1 / distance². By default cells are square. */
  cellSize?: readonly [number, number];
  /** If given, only the empty cells marked here are filled. Mark whole holes. */
  only?: Uint8Array;
}

/** What the solver holds for each cell that it fills. */
export const FILL_BYTES_PER_CELL = 120;

const MAX_ROUNDS = 500;
/** A correction that is constant over each block falls short, and gains from being enlarged. */
const OVER_CORRECTION = 1.6;

/**
 * The unknowns of one grid, in the order of its cells. They count from 1, and the entry at each
 * end stays 0, so that a missing neighbour needs no test.
 */
class Level {
  readonly cell: Uint32Array;
  readonly above: Uint32Array;
  readonly below: Uint32Array;
  /** The weights of the links to the next unknown and to the one below. */
  readonly right: Float64Array;
  readonly down: Float64Array;
  readonly diagonal: Float64Array;
  /** The right-hand side of a cycle, and its answer. */
  readonly load: Float64Array;
  readonly answer: Float64Array;
  coarser?: { level: Level; parent: Uint32Array };

  constructor(
    readonly count: number,
    readonly columns: number,
  ) {
    const indices = () => new Uint32Array(count + 2);
    const numbers = () => new Float64Array(count + 2);
    [this.cell, this.above, this.below] = [indices(), indices(), indices()];
    [this.right, this.down, this.diagonal] = [numbers(), numbers(), numbers()];
    [this.load, this.answer] = [numbers(), numbers()];
  }

  /** Row `i` of the matrix times `x`. */
  product(x: Float64Array, i: number): number {
    const { right, down } = this;
    const above = this.above[i];
    const sideways = right[i] * x[i + 1] + right[i - 1] * x[i - 1];
    return this.diagonal[i] * x[i] - sideways - down[i] * x[this.below[i]] - down[above] * x[above];
  }

  /** One symmetric V-cycle from zero, with a Gauss-Seidel sweep on the way down and up. */
  cycle(): void {
    const { count, above, below, right, down, diagonal, load, answer: x } = this;
    for (let i = 1; i <= count; i++) {
      const known = load[i] + down[above[i]] * x[above[i]];
      x[i] = (known + right[i - 1] * x[i - 1]) * (1 / diagonal[i]);
    }
    if (!this.coarser) return;
    const { level, parent } = this.coarser;
    level.load.fill(0);
    for (let i = 1; i <= count; i++) {
      level.load[parent[i]] += right[i] * x[i + 1] + down[i] * x[below[i]];
    }
    level.cycle();
    for (let i = 1; i <= count; i++) x[i] += OVER_CORRECTION * level.answer[parent[i]];
    for (let i = count; i >= 1; i--) {
      const vertical = down[above[i]] * x[above[i]] + down[i] * x[below[i]];
      const known = load[i] + vertical + right[i - 1] * x[i - 1];
      x[i] = (known + right[i] * x[i + 1]) * (1 / diagonal[i]);
    }
  }
}

interface Cells {
  columns: number;
  rows: number;
  values: Float64Array;
}

function finestLevel({ columns, values }: Cells, options: FillOptions, datum: number): Level {
  const { only, cellSize: [width, height] = [1, 1] } = options;
  const vertical = (width / height) ** 2;
  const isUnknown = (cell: number) => Number.isNaN(values[cell]) && (!only || only[cell] !== 0);
  let count = 0;
  for (let cell = 0; cell < values.length; cell++) if (isUnknown(cell)) count++;

  const level = new Level(count, columns);
  const lastInColumn = new Uint32Array(columns);
  /** Adds a neighbour to an unknown's equation, and says whether it is unknown too. */
  const link = (i: number, neighbour: number, weight: number) => {
    const known = !Number.isNaN(values[neighbour]);
    if (known) level.load[i] += weight * (values[neighbour] - datum);
    if (known || isUnknown(neighbour)) level.diagonal[i] += weight;
    return isUnknown(neighbour);
  };
  for (let cell = 0, i = 0; cell < values.length; cell++) {
    if (!isUnknown(cell)) continue;
    const column = cell % columns;
    level.cell[++i] = cell;
    if (column > 0) link(i, cell - 1, 1);
    if (column < columns - 1 && link(i, cell + 1, 1)) level.right[i] = 1;
    if (cell + columns < values.length) link(i, cell + columns, vertical);
    if (cell >= columns && link(i, cell - columns, vertical)) {
      const above = (level.above[i] = lastInColumn[column]);
      level.below[above] = i;
      level.down[above] = vertical;
    }
    level.diagonal[i] ||= 1;
    lastInColumn[column] = i;
  }
  return level;
}

/** Joins the unknowns in blocks of `across` × `deep` cells, and sums their equations. */
function coarsen(fine: Level, across: number, deep: number): Level {
  const columns = Math.ceil(fine.columns / across);
  const rowOf = (i: number) => Math.floor(fine.cell[i] / (fine.columns * deep));
  const columnOf = (i: number) => Math.floor((fine.cell[i] % fine.columns) / across);
  const parent = new Uint32Array(fine.count + 2);
  const inRow = new Uint32Array(columns);
  let count = 0;
  for (let start = 1, end = 1; start <= fine.count; start = end) {
    inRow.fill(0);
    for (; end <= fine.count && rowOf(end) === rowOf(start); end++) inRow[columnOf(end)] = 1;
    for (let column = 0; column < columns; column++) if (inRow[column]) inRow[column] = ++count;
    for (let i = start; i < end; i++) parent[i] = inRow[columnOf(i)];
  }

  const level = new Level(count, columns);
  for (let i = 1; i <= fine.count; i++) {
    const own = parent[i];
    const lower = parent[fine.below[i]];
    level.cell[own] = rowOf(i) * columns + columnOf(i);
    level.diagonal[own] += fine.diagonal[i];
    if (parent[i + 1] === own) level.diagonal[own] -= 2 * fine.right[i];
    else level.right[own] += fine.right[i];
    if (lower === own) level.diagonal[own] -= 2 * fine.down[i];
    else if (lower !== 0) {
      level.down[own] += fine.down[i];
      level.below[own] = lower;
      level.above[lower] = own;
    }
  }
  fine.coarser = { level, parent };
  return level;
}

/** Oblong cells are joined along their short side alone until they are near square. */
function addCoarseLevels(finest: Level, rows: number, aspect: number): void {
  for (let level = finest; level.count > 1;) {
    const across = aspect > Math.SQRT2 && rows > 1 ? 1 : 2;
    const deep = aspect < Math.SQRT1_2 && level.columns > 1 ? 1 : 2;
    level = coarsen(level, across, deep);
    rows = Math.ceil(rows / deep);
    aspect *= across / deep;
  }
}

function conjugateGradients(level: Level, tolerance: number): Float64Array {
  const { count, load: residual, answer: correction } = level;
  const solution = new Float64Array(count + 2);
  const direction = new Float64Array(count + 2);
  let previous = Infinity;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    level.cycle();
    let [energy, largest] = [0, 0];
    for (let i = 1; i <= count; i++) {
      energy += residual[i] * correction[i];
      largest = Math.max(largest, Math.abs(correction[i]));
    }
    // The cycle's answer estimates the error that is left, to within a small factor.
    if (largest <= tolerance / 8 || energy === 0) return solution;
    const kept = energy / previous;
    for (let i = 1; i <= count; i++) direction[i] = correction[i] + kept * direction[i];
    const product = correction;
    let curvature = 0;
    for (let i = 1; i <= count; i++) {
      product[i] = level.product(direction, i);
      curvature += direction[i] * product[i];
    }
    const length = energy / curvature;
    for (let i = 1; i <= count; i++) {
      solution[i] += length * direction[i];
      residual[i] -= length * product[i];
    }
    previous = energy;
  }
  throw new Error("Filling the holes did not converge.");
}

/**
 * Fills the NaN cells in place, and gives their number. At the grid's border a cell is the mean of
 * the neighbours that exist. A grid with no value at all is left as it is.
 */
export function fillByLaplace(grid: Cells, options: FillOptions): number {
  const { values } = grid;
  const datum = values.find((value) => !Number.isNaN(value));
  if (datum === undefined) return 0;
  const level = finestLevel(grid, options, datum);
  const [width, height] = options.cellSize ?? [1, 1];
  addCoarseLevels(level, grid.rows, width / height);
  const solution = conjugateGradients(level, options.tolerance);
  for (let i = 1; i <= level.count; i++) values[level.cell[i]] = datum + solution[i];
  return level.count;
}
