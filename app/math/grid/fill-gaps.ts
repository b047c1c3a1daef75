import { forEachNeighbour, type Size } from "./neighbours.ts";

export interface GapMasks {
  /** The empty cells that are to stay empty. */
  spared?: Uint8Array;
  /** Filling stops once these cells all have a value. By default they are all cells. */
  needed?: Uint8Array;
}

/**
 * Fills NaN cells from their rims inwards: in each pass, all that have valid neighbours take the
 * mean of those at once. Gives the number filled.
 */
export function fillGaps(
  size: Size,
  values: Float64Array,
  { spared, needed }: GapMasks = {},
): number {
  const queued = spared?.slice() ?? new Uint8Array(values.length);
  let [sum, count] = [0, 0];
  const add = (neighbour: number) => {
    if (Number.isNaN(values[neighbour])) return;
    sum += values[neighbour];
    count++;
  };
  const meanAround = (cell: number) => {
    sum = count = 0;
    forEachNeighbour(size, cell, add);
    return sum / count;
  };

  let next: number[] = [];
  const enqueue = (cell: number) => {
    if (queued[cell] || !Number.isNaN(values[cell])) return;
    queued[cell] = 1;
    next.push(cell);
  };
  let wanting = 0;
  for (let cell = 0; cell < values.length; cell++) {
    if (!Number.isNaN(values[cell]) || spared?.[cell]) continue;
    wanting += needed ? needed[cell] : 1;
    if (mayBeOnRim(values, cell, size.columns) && !Number.isNaN(meanAround(cell))) enqueue(cell);
  }

  let filled = 0;
  while (next.length > 0 && wanting > 0) {
    const rim = next;
    next = [];
    rim.map(meanAround).forEach((mean, i) => (values[rim[i]] = mean));
    for (const cell of rim) {
      forEachNeighbour(size, cell, enqueue);
      wanting -= needed ? needed[cell] : 1;
    }
    filled += rim.length;
  }
  return filled;
}

/** A quick test that passes over the inside of wide gaps. It ignores the ends of rows. */
function mayBeOnRim(values: Float64Array, cell: number, columns: number): boolean {
  if (cell <= columns || cell >= values.length - columns - 1) return true;
  for (let middle = cell - columns; middle <= cell + columns; middle += columns) {
    for (let i = middle - 1; i <= middle + 1; i++) if (!Number.isNaN(values[i])) return true;
  }
  return false;
}
