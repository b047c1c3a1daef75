import { forEachNeighbour, type Size } from "../neighbours.ts";

/**
 * Fills NaN cells from their rims inwards: in each pass, all that have valid neighbours take the
 * mean of those at once. Gives the number filled.
 * @param spared marks the empty cells that are to stay empty
 */
export function fillGaps(size: Size, values: Float64Array, spared?: Uint8Array): number {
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
  for (let cell = 0; cell < values.length; cell++) {
    if (Number.isNaN(values[cell]) && !queued[cell] && !Number.isNaN(meanAround(cell))) {
      enqueue(cell);
    }
  }

  let filled = 0;
  while (next.length > 0) {
    const rim = next;
    next = [];
    rim.map(meanAround).forEach((mean, i) => (values[rim[i]] = mean));
    for (const cell of rim) forEachNeighbour(size, cell, enqueue);
    filled += rim.length;
  }
  return filled;
}
