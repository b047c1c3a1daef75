// Contours by marching squares between cell centres, joined into whole lines as the rows go by.
import type { Point } from "../contract/data.ts";
import { silent, type Feedback } from "../contract/feedback.ts";
import { blocksOf } from "./blocks.ts";
import { cellCentre, wholeOf, type Grid, type Window } from "./grid.ts";
import { countBelow } from "./search.ts";

/** The pieces of line, one for each passage through a square. Objects would cost far more. */
class Pieces {
  /** For each: the column and row of its start and its end, and the next piece or -1. */
  private data = new Float64Array(5 * 1024);
  private count = 0;

  add(u0: number, v0: number, u1: number, v1: number): number {
    const at = 5 * this.count;
    if (at === this.data.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.data);
      this.data = larger;
    }
    const { data } = this;
    data[at] = u0;
    data[at + 1] = v0;
    data[at + 2] = u1;
    data[at + 3] = v1;
    data[at + 4] = -1;
    return this.count++;
  }

  link(piece: number, next: number): void {
    this.data[5 * piece + 4] = next;
  }

  lineFrom(first: number, { transform }: Grid): Point[] {
    const { data } = this;
    const line = [cellCentre(transform, data[5 * first], data[5 * first + 1])];
    for (let at = 5 * first; at >= 0; at = 5 * data[at + 4]) {
      // A centre that lies exactly on the level gives pieces of no length.
      if (data[at] === data[at + 2] && data[at + 1] === data[at + 3]) continue;
      line.push(cellCentre(transform, data[at + 2], data[at + 3]));
    }
    return line;
  }
}

/** Linked pieces. A side is the number of a stretch between two neighbouring centres. */
interface Chain {
  first: number;
  last: number;
  startSide: number;
  endSide: number;
}

/** Joins the pieces of one level, which all run with the higher ground on the same hand. */
class Level {
  private readonly starting = new Map<number, Chain>();
  private readonly ending = new Map<number, Chain>();
  private readonly rings: Chain[] = [];

  constructor(
    readonly height: number,
    private readonly pieces: Pieces,
  ) {}

  add(piece: number, startSide: number, endSide: number): void {
    const before = this.ending.get(startSide);
    const after = this.starting.get(endSide);
    if (before) {
      this.ending.delete(startSide);
      this.pieces.link(before.last, piece);
    }
    if (after) this.starting.delete(endSide);
    if (after && after === before) return void this.rings.push(after);
    if (after) this.pieces.link(piece, after.first);

    const chain = before ?? after ?? { first: piece, last: piece, startSide, endSide };
    if (!before) {
      chain.first = piece;
      this.starting.set((chain.startSide = startSide), chain);
    }
    if (chain !== after) {
      chain.last = after?.last ?? piece;
      this.ending.set((chain.endSide = after?.endSide ?? endSide), chain);
    }
  }

  *lines(grid: Grid): Generator<Point[]> {
    for (const { first } of [...this.starting.values(), ...this.rings]) {
      const line = this.pieces.lineFrom(first, grid);
      if (line.length > 1) yield line;
    }
  }
}

/** Four neighbouring centres. Corners and sides count clockwise from the upper left and the top. */
class Square {
  readonly z = new Float64Array(4);
  column = 0;
  row = 0;

  constructor(
    private readonly columns: number,
    private readonly pieces: Pieces,
  ) {}

  /** Always from the left or upper end, so that both squares of a side find the same point. */
  private shareAlong(side: number, height: number): number {
    const from = this.z[side < 2 ? side : (side + 1) % 4];
    return (height - from) / (this.z[side < 2 ? side + 1 : side] - from);
  }

  private columnOn(side: number, height: number): number {
    return this.column + (side % 2 === 0 ? this.shareAlong(side, height) : side === 1 ? 1 : 0);
  }

  private rowOn(side: number, height: number): number {
    return this.row + (side % 2 === 1 ? this.shareAlong(side, height) : side === 2 ? 1 : 0);
  }

  private numberOf(side: number): number {
    const start = this.row * this.columns + this.column;
    return 2 * (start + (side === 1 ? 1 : side === 2 ? this.columns : 0)) + (side % 2);
  }

  cross(level: Level): void {
    const { z } = this;
    const { height } = level;
    // In a saddle, the mean of the corners decides whether the high or the low ground is joined.
    const turn = z[0] + z[1] + z[2] + z[3] >= 4 * height ? 3 : 1;
    for (let entry = 0; entry < 4; entry++) {
      if (z[entry] >= height || z[(entry + 1) % 4] < height) continue;
      let exit = (entry + turn) % 4;
      while (z[exit] < height || z[(exit + 1) % 4] >= height) exit = (exit + turn) % 4;
      const piece = this.pieces.add(
        this.columnOn(entry, height),
        this.rowOn(entry, height),
        this.columnOn(exit, height),
        this.rowOn(exit, height),
      );
      level.add(piece, this.numberOf(entry), this.numberOf(exit));
    }
  }
}

/** The lines of each height, to be read once. The heights must rise. Lines stop at no-data. */
export function traceContours(
  { grid, read }: { grid: Grid; read(window: Window): Float64Array },
  heights: readonly number[],
  feedback: Feedback = silent,
): Iterable<Point[]>[] {
  const pieces = new Pieces();
  const levels = heights.map((height) => new Level(height, pieces));
  const square = new Square(grid.columns, pieces);
  const limits = Float64Array.of(-Infinity, ...heights, Infinity);
  for (const block of blocksOf(wholeOf(grid), feedback)) {
    const stride = block.columns + 1;
    const z = read({ ...block, columns: stride, rows: block.rows + 1 });
    // How many heights each centre reaches, or -1. It is mostly as many as the one before does.
    const reached = new Int32Array(z.length);
    for (let i = 0, count = 0; i < z.length; i++) {
      if (z[i] < limits[count] || z[i] >= limits[count + 1]) {
        count = countBelow(heights, z[i]);
        if (limits[count + 1] === z[i]) count++;
      }
      reached[i] = Number.isNaN(z[i]) ? -1 : count;
    }
    for (let row = 0; row < block.rows; row++) {
      for (let column = 0, i = row * stride; column < block.columns; column++, i++) {
        const below = i + stride;
        const fewest = Math.min(reached[i], reached[i + 1], reached[below], reached[below + 1]);
        const most = Math.max(reached[i], reached[i + 1], reached[below], reached[below + 1]);
        if (fewest === most || fewest < 0) continue;
        square.column = block.column + column;
        square.row = block.row + row;
        square.z[0] = z[i];
        square.z[1] = z[i + 1];
        square.z[2] = z[below + 1];
        square.z[3] = z[below];
        for (let k = fewest; k < most; k++) square.cross(levels[k]);
      }
    }
  }
  return levels.map((level) => level.lines(grid));
}
