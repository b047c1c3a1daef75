// The nearest points in the plane, by a k-d tree (Bentley 1975) that allocates nothing as it searches.
import type { Points } from "./delaunay.ts";
import { Random } from "../statistics/random.ts";

const LEAF_SIZE = 16;

export interface Search {
  /** The most points to find. */
  count?: number;
  /** The half axes, along x and y, of the ellipse that they must lie in or on. */
  radiusX?: number;
  radiusY?: number;
}

export class PointTree {
  /** What the last search found: the points' squared distances, and their values. */
  readonly squares: Float64Array;
  readonly values: Float64Array;
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly z: Float64Array;
  /** For node n, whose children are 2n and 2n + 1: its points' west, south, east and north. */
  private readonly boxes: Float64Array;
  private readonly wanted: number;
  private readonly reach: number;
  private readonly ellipse?: [number, number];
  private readonly random = new Random(1);
  private found = 0;
  /** No point with a greater squared distance is of use. */
  private limit = 0;
  private atX = NaN;
  private atY = NaN;

  constructor(points: Points, { count = Infinity, radiusX = Infinity, radiusY = radiusX }: Search) {
    [this.x, this.y, this.z] = [points.x.slice(), points.y.slice(), points.z.slice()];
    const { length } = this.x;
    this.wanted = count;
    this.squares = new Float64Array(Math.min(count, length));
    this.values = new Float64Array(this.squares.length);
    this.reach = Math.max(radiusX, radiusY) ** 2;
    if (radiusX !== radiusY) this.ellipse = [radiusX, radiusY];
    this.boxes = new Float64Array(8 * 2 ** Math.ceil(Math.log2(length / LEAF_SIZE + 1)));
    this.build(1, 0, length);
  }

  /** Gives the number found. It is fastest where each position is near the one before. */
  search(x: number, y: number): number {
    this.limit = this.reach;
    if (this.found === this.wanted && !this.ellipse) {
      // The points found last time cannot have moved further off than the position has moved.
      const moved = Math.sqrt((x - this.atX) ** 2 + (y - this.atY) ** 2);
      const bound = (Math.sqrt(this.squares[this.found - 1]) + moved) ** 2 * (1 + 1e-9);
      this.limit = Math.min(this.reach, bound);
    }
    this.atX = x;
    this.atY = y;
    this.found = 0;
    this.visit(1, 0, this.x.length);
    return this.found;
  }

  private build(node: number, start: number, end: number): void {
    const { x, y } = this;
    let west = Infinity,
      south = Infinity,
      east = -Infinity,
      north = -Infinity;
    for (let i = start; i < end; i++) {
      if (x[i] < west) west = x[i];
      if (x[i] > east) east = x[i];
      if (y[i] < south) south = y[i];
      if (y[i] > north) north = y[i];
    }
    this.boxes.set([west, south, east, north], 4 * node);
    if (end - start <= LEAF_SIZE) return;
    const middle = (start + end) >>> 1;
    this.partition(east - west > north - south ? x : y, start, end - 1, middle);
    this.build(2 * node, start, middle);
    this.build(2 * node + 1, middle, end);
  }

  /** Moves the points with smaller keys before `middle`, and the rest behind (Hoare's selection). */
  private partition(keys: Float64Array, low: number, high: number, middle: number): void {
    while (low < high) {
      // A pivot in a fixed place can be slow on points in a regular order, as surveys have them.
      const pivot = keys[low + this.random.below(high - low + 1)];
      let i = low;
      let j = high;
      while (i <= j) {
        while (keys[i] < pivot) i++;
        while (keys[j] > pivot) j--;
        if (i > j) break;
        swap(this.x, i, j);
        swap(this.y, i, j);
        swap(this.z, i++, j--);
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }

  private squareToBox(node: number): number {
    const { boxes, atX, atY } = this;
    const at = 4 * node;
    const dx = atX < boxes[at] ? boxes[at] - atX : atX > boxes[at + 2] ? atX - boxes[at + 2] : 0;
    const dy =
      atY < boxes[at + 1] ? boxes[at + 1] - atY : atY > boxes[at + 3] ? atY - boxes[at + 3] : 0;
    return dx * dx + dy * dy;
  }

  private visit(node: number, start: number, end: number): void {
    if (end - start <= LEAF_SIZE) return this.visitLeaf(start, end);
    const middle = (start + end) >>> 1;
    const toFirst = this.squareToBox(2 * node);
    const toSecond = this.squareToBox(2 * node + 1);
    if (toFirst <= toSecond && toFirst <= this.limit) this.visit(2 * node, start, middle);
    if (toSecond <= this.limit) this.visit(2 * node + 1, middle, end);
    if (toFirst > toSecond && toFirst <= this.limit) this.visit(2 * node, start, middle);
  }

  private visitLeaf(start: number, end: number): void {
    const { x, y, z, squares, values, wanted, ellipse, atX, atY } = this;
    let { found, limit } = this;
    for (let i = start; i < end; i++) {
      const dx = x[i] - atX;
      const dy = y[i] - atY;
      const square = dx * dx + dy * dy;
      if (square > limit) continue;
      if (ellipse && (dx / ellipse[0]) ** 2 + (dy / ellipse[1]) ** 2 > 1) continue;
      let place = found < wanted ? found++ : found - 1;
      // With a limit on their number, the points are kept in order of distance.
      for (; wanted !== Infinity && place > 0 && squares[place - 1] > square; place--) {
        squares[place] = squares[place - 1];
        values[place] = values[place - 1];
      }
      squares[place] = square;
      values[place] = z[i];
      if (found === wanted) limit = squares[found - 1];
    }
    this.found = found;
    this.limit = limit;
  }
}

function swap(values: Float64Array, i: number, j: number): void {
  const first = values[i];
  values[i] = values[j];
  values[j] = first;
}
