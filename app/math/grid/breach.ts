// Complete breaching of depressions (Lindsay 2016): channels are cut, and no cell is raised.
import { edgeCells, OUT, stepsOf } from "./drainage.ts";
import type { Size } from "./neighbours.ts";

/** A binary heap that gives the lowest cell first, and of equal ones the earliest queued. */
class CellQueue {
  length = 0;
  private queued = 0;
  /** The cells in the order of queuing. The heap holds places in this list. */
  private readonly cells: Int32Array;
  private readonly places: Int32Array;
  private readonly heights: Float64Array;

  constructor(capacity: number) {
    this.cells = new Int32Array(capacity);
    this.places = new Int32Array(capacity);
    this.heights = new Float64Array(capacity);
  }

  push(cell: number, height: number): void {
    const { places, heights } = this;
    let i = this.length++;
    for (let above = (i - 1) >> 1; i > 0 && heights[above] > height; above = (i - 1) >> 1) {
      heights[i] = heights[above];
      places[i] = places[above];
      i = above;
    }
    heights[i] = height;
    places[i] = this.queued;
    this.cells[this.queued++] = cell;
  }

  pop(): number {
    const { places, heights } = this;
    const first = this.cells[places[0]];
    const last = --this.length;
    let i = 0;
    for (let below = 1; below < last; below = 2 * i + 1) {
      if (below + 1 < last && this.comesBefore(below + 1, below)) below++;
      if (this.comesBefore(last, below)) break;
      heights[i] = heights[below];
      places[i] = places[below];
      i = below;
    }
    heights[i] = heights[last];
    places[i] = places[last];
    return first;
  }

  private comesBefore(a: number, b: number): boolean {
    const { places, heights } = this;
    return heights[a] < heights[b] || (heights[a] === heights[b] && places[a] < places[b]);
  }
}

/** Floods from the edges, and then lowers the way by which each cell was reached to that cell's height. */
export function breachDepressions(size: Size, heights: Float64Array): Float64Array {
  const count = heights.length;
  const steps = stepsOf(size);
  const queue = new CellQueue(count);
  // The whole border is seen from the start, so a step that wraps round a row does no harm.
  const seen = edgeCells(size, heights);
  for (let cell = 0; cell < count; cell++) {
    if (seen[cell]) queue.push(cell, heights[cell]);
    else if (Number.isNaN(heights[cell])) seen[cell] = 1;
  }

  const parents = new Int32Array(count).fill(OUT);
  const order = new Int32Array(count);
  let taken = 0;
  while (queue.length > 0) {
    const cell = (order[taken++] = queue.pop());
    for (let k = 0; k < 8; k++) {
      const next = cell + steps[k];
      if (next < 0 || next >= count || seen[next]) continue;
      seen[next] = 1;
      parents[next] = cell;
      queue.push(next, heights[next]);
    }
  }

  const breached = heights.slice();
  while (taken > 0) {
    const cell = order[--taken];
    const parent = parents[cell];
    if (parent !== OUT && breached[cell] < breached[parent]) breached[parent] = breached[cell];
  }
  return breached;
}
