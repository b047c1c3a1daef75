// Numbers the cells of a grid that may be far too large to hold, as one stray point makes it.
import type { Extent } from "../../../contract/data.ts";
import { unfilledRows } from "../../../io/cloud/index.ts";
import { EPSILON } from "../../../math/grid/grid.ts";

/** Up to so many cells, all get a number by their place, which needs no look-up. */
const mostPlainCells = (points: number) => Math.min(2 ** 23, 4 * points);

export class CellNumbers {
  /** Of the whole grid over the points. */
  readonly columns: number;
  readonly rows: number;
  /** Every number so far is less than this. */
  count = 0;
  private readonly left: number;
  private readonly top: number;
  private readonly isPlain: boolean;
  /** A hash table with open addressing: the column, row and number + 1 of each occupied cell. */
  private table = new Float64Array(3 * 2 ** 10);

  constructor(
    [west, south, east, north]: Extent,
    private readonly cellSize: number,
    points: number,
  ) {
    this.left = cellSize * Math.floor((west + EPSILON) / cellSize);
    this.top = cellSize * Math.ceil((north - EPSILON) / cellSize);
    this.columns = Math.max(0, Math.floor((east - this.left + EPSILON) / cellSize)) + 1;
    this.rows = Math.max(0, Math.floor((this.top - south + EPSILON) / cellSize)) + 1;
    this.isPlain = this.columns * this.rows <= mostPlainCells(points);
    if (this.isPlain) this.count = this.columns * this.rows;
    // Counted from a corner that may be very far away, cells would lose their digits.
    else this.left = this.top = 0;
  }

  /** A point on an edge goes east or south. */
  of(x: Float64Array, y: Float64Array): Uint32Array {
    const { left, top, cellSize, columns, isPlain } = this;
    const numbers = unfilledRows(x.length);
    for (let i = 0; i < numbers.length; i++) {
      const column = (x[i] - left + EPSILON) / cellSize;
      const row = (top - y[i] + EPSILON) / cellSize;
      numbers[i] = isPlain
        ? (row | 0) * columns + (column | 0)
        : this.lookUp(Math.floor(column), Math.floor(row));
    }
    return numbers;
  }

  private lookUp(column: number, row: number): number {
    const at = placeIn(this.table, column, row);
    if (this.table[at + 2] > 0) return this.table[at + 2] - 1;
    this.table.set([column, row, ++this.count], at);
    if (6 * this.count > this.table.length) this.grow();
    return this.count - 1;
  }

  private grow(): void {
    const old = this.table;
    const table = (this.table = new Float64Array(2 * old.length));
    for (let at = 0; at < old.length; at += 3) {
      if (old[at + 2] === 0) continue;
      const place = placeIn(table, old[at], old[at + 1]);
      for (let i = 0; i < 3; i++) table[place + i] = old[at + i];
    }
  }
}

/** Where a cell is, or else the free place for it. */
function placeIn(table: Float64Array, column: number, row: number): number {
  const mixed = Math.imul(Math.imul(column, 0x9e3779b1) ^ row, 0x85ebca6b);
  let at = 3 * ((mixed ^ (mixed >>> 15)) & (table.length / 3 - 1));
  while (table[at + 2] > 0 && (table[at] !== column || table[at + 1] !== row)) {
    at += 3;
    if (at === table.length) at = 0;
  }
  return at;
}
