// Divides a canopy height model among tree tops.
import { cellCentre, EPSILON, type Raster } from "../../../math/grid/grid.ts";
import { PointTree } from "../../../math/geometry/point-tree.ts";

/** In the order of their ids. Each has a cell of its own. */
export interface Seed {
  x: number;
  y: number;
  cell: number;
}

/** For each cell the place of its seed, or -1. Canopy cells that are NaN belong to no crown. */
export type Segments = Int32Array;

/** A binary heap that gives the highest cell, and the earliest queued among equals. */
class CellQueue {
  private readonly cells: Int32Array;
  private readonly heights: Float64Array;
  /** Tickets count the cells as they are queued. */
  private readonly tickets: Int32Array;
  private issued = 0;
  length = 0;

  constructor(most: number) {
    [this.cells, this.tickets] = [new Int32Array(most), new Int32Array(most)];
    this.heights = new Float64Array(most);
  }

  private move(to: number, from: number): void {
    this.tickets[to] = this.tickets[from];
    this.heights[to] = this.heights[from];
  }

  private precedes(a: number, b: number): boolean {
    const lead = this.heights[a] - this.heights[b];
    return lead > 0 || (lead === 0 && this.tickets[a] < this.tickets[b]);
  }

  push(cell: number, height: number): void {
    let at = this.length++;
    for (; at > 0 && this.heights[(at - 1) >> 1] < height; at = (at - 1) >> 1) {
      this.move(at, (at - 1) >> 1);
    }
    this.cells[this.issued] = cell;
    this.tickets[at] = this.issued++;
    this.heights[at] = height;
  }

  pop(): number {
    const cell = this.cells[this.tickets[0]];
    const last = --this.length;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && this.precedes(child + 1, child)) child++;
      if (this.precedes(last, child)) break;
      this.move(at, child);
    }
    this.move(at, last);
    return cell;
  }
}

/** Floods downwards from the tops: the marker-controlled watershed (Meyer and Beucher 1990). */
export function watershed({ columns, values }: Raster, seeds: readonly Seed[]): Segments {
  const segments = new Int32Array(values.length).fill(-1);
  const queue = new CellQueue(values.length);
  function claim(cell: number, seed: number): void {
    if (segments[cell] >= 0 || Number.isNaN(values[cell])) return;
    segments[cell] = seed;
    queue.push(cell, values[cell]);
  }
  seeds.forEach(({ cell }, seed) => claim(cell, seed));
  while (queue.length > 0) {
    const cell = queue.pop();
    const column = cell % columns;
    if (cell >= columns) claim(cell - columns, segments[cell]);
    if (column > 0) claim(cell - 1, segments[cell]);
    if (column < columns - 1) claim(cell + 1, segments[cell]);
    if (cell + columns < values.length) claim(cell + columns, segments[cell]);
  }
  return segments;
}

/** More tops than this are not equally near a cell, even in a plantation. */
const MOST_TIED = 16;

/** Gives a function from a position to the nearest seed, the first of equally near ones. */
function nearestSeedFinder(seeds: readonly Seed[]) {
  const points = {
    x: Float64Array.from(seeds, ({ x }) => x),
    y: Float64Array.from(seeds, ({ y }) => y),
    z: Float64Array.from(seeds.keys()),
  };
  const [quick, thorough] = [2, MOST_TIED].map((count) => new PointTree(points, { count }));
  const ties = ({ squares }: PointTree, i: number) =>
    Math.sqrt(squares[i]) - Math.sqrt(squares[0]) <= EPSILON;
  return (x: number, y: number) => {
    if (quick.search(x, y) < 2 || !ties(quick, 1)) return quick.values[0];
    const found = thorough.values.subarray(0, thorough.search(x, y));
    return Math.min(...found.filter((_, i) => ties(thorough, i)));
  };
}

/** Silva et al. (2016). `crownFactor` is in map units for each unit of height. */
export function silva(
  { columns, values, transform }: Raster,
  seeds: readonly Seed[],
  { exclusion, crownFactor }: { exclusion: number; crownFactor: number },
): Segments {
  const segments = new Int32Array(values.length).fill(-1);
  if (seeds.length === 0) return segments;
  const centreOf = (cell: number) =>
    cellCentre(transform, cell % columns, Math.floor(cell / columns));
  const nearestTo = nearestSeedFinder(seeds);
  const highest = new Float64Array(seeds.length).fill(-Infinity);
  values.forEach((height, cell) => {
    if (Number.isNaN(height)) return;
    const seed = (segments[cell] = nearestTo(...centreOf(cell)));
    highest[seed] = Math.max(highest[seed], height);
  });
  return segments.map((seed, cell) => {
    if (seed < 0) return seed;
    const [x, y] = centreOf(cell);
    const distance = Math.sqrt((x - seeds[seed].x) ** 2 + (y - seeds[seed].y) ** 2);
    const isHigh = values[cell] >= exclusion * highest[seed] - EPSILON;
    return isHigh && distance <= crownFactor * highest[seed] + EPSILON ? seed : -1;
  });
}
