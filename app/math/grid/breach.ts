// Complete breaching of depressions (Lindsay 2016): channels are cut, and no cell is raised.
import { edgeCells, OUT, stepsOf } from "./drainage.ts";
import type { Size } from "./neighbours.ts";

const NONE = -1;
/** About so many cells share a band of height. */
const CELLS_PER_BAND = 8;

/**
 * Gives the lowest cell first, and of equal ones the earliest queued. Cells above the band of height
 * that the flood has reached wait in a list for each band, which keeps the binary heap small.
 */
class CellQueue {
  length = 0;
  private queued = 0;
  private inHeap = 0;
  private band = 0;
  /** The cells in the order of queuing. The heap and the lists hold places in this one. */
  private readonly cells: Int32Array;
  private readonly places: Int32Array;
  private readonly heights: Float64Array;
  private readonly firstOfBand: Int32Array;
  private readonly lastOfBand: Int32Array;
  private readonly nextInBand: Int32Array;
  private readonly lowest: number;
  private readonly bandsPerMetre: number;

  constructor(private readonly terrain: Float64Array) {
    const count = terrain.length;
    this.cells = new Int32Array(count);
    this.places = new Int32Array(count);
    this.heights = new Float64Array(count);
    const bands = Math.ceil(count / CELLS_PER_BAND);
    this.firstOfBand = new Int32Array(bands + 1).fill(NONE);
    this.lastOfBand = new Int32Array(bands + 1);
    this.nextInBand = new Int32Array(count).fill(NONE);
    let lowest = Infinity;
    let highest = -Infinity;
    for (let cell = 0; cell < count; cell++) {
      if (terrain[cell] < lowest) lowest = terrain[cell];
      if (terrain[cell] > highest) highest = terrain[cell];
    }
    this.lowest = lowest;
    this.bandsPerMetre = highest > lowest ? bands / (highest - lowest) : 0;
  }

  push(cell: number): void {
    const place = this.queued++;
    this.cells[place] = cell;
    this.length++;
    const band = ((this.terrain[cell] - this.lowest) * this.bandsPerMetre) | 0;
    if (band <= this.band) return this.addToHeap(place);
    if (this.firstOfBand[band] === NONE) this.firstOfBand[band] = place;
    else this.nextInBand[this.lastOfBand[band]] = place;
    this.lastOfBand[band] = place;
  }

  /** Cells of equal height must come in the order of queuing. */
  private addToHeap(place: number): void {
    const { places, heights } = this;
    const height = this.terrain[this.cells[place]];
    let i = this.inHeap++;
    for (let above = (i - 1) >> 1; i > 0 && heights[above] > height; above = (i - 1) >> 1) {
      heights[i] = heights[above];
      places[i] = places[above];
      i = above;
    }
    heights[i] = height;
    places[i] = place;
  }

  pop(): number {
    while (this.inHeap === 0) {
      let place = this.firstOfBand[++this.band];
      for (; place !== NONE; place = this.nextInBand[place]) this.addToHeap(place);
    }
    this.length--;
    const { places, heights } = this;
    const first = this.cells[places[0]];
    const last = --this.inHeap;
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
  const queue = new CellQueue(heights);
  // The whole border is seen from the start, so a step that wraps round a row does no harm.
  const seen = edgeCells(size, heights);
  for (let cell = 0; cell < count; cell++) {
    if (seen[cell]) queue.push(cell);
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
      queue.push(next);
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
