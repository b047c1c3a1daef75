// Which cells a shape takes, found window by window so that the raster need not fit in memory.
import Flatbush from "flatbush";
import type { Point } from "../../contract/data.ts";
import type { Geometry } from "../../contract/geometry.ts";
import { linesOf, pointsOf, polygonsOf } from "../geometry/geometry.ts";
import { cellSizeOf, overlapOf, toCell, wholeOf, type Grid, type Window } from "./grid.ts";

/** A polygon takes the cells whose centre it holds, or all that it overlaps by some area. */
export type CellRule = "centre" | "touched";

/** Receives the cells of a row from `first` to `last`, both included. */
export type RunVisitor = (row: number, first: number, last: number) => void;

/**
 * In cells. Decimal coordinates that are meant to lie on an edge miss it by less than this. For
 * small cells far from the origin, it is the rounding of the coordinates that counts.
 */
function slackOf({ transform: t }: Grid): number {
  const rounding = 2 * Number.EPSILON * Math.max(Math.abs(t[0]), Math.abs(t[3]));
  return Math.max(1e-7, rounding / Math.min(...cellSizeOf(t)));
}

/** Fractional columns and rows. */
export function inCells(grid: Grid, path: readonly (readonly number[])[]): Point[] {
  return path.map(([x, y]) => toCell(grid.transform, x, y));
}

/** A point on an edge goes east or south, but on the grid's own border to the last cell. */
function indexOf(position: number, count: number, slack: number): number {
  return Math.abs(position - count) <= slack ? count - 1 : Math.floor(position + slack);
}

/**
 * Walks a segment through the rows `top` to `bottom` in its own direction, and gives the columns
 * at which it enters and leaves each. Exactly through a corner it steps east or west first.
 */
function walkSegment(
  grid: Grid,
  slack: number,
  [[u0, v0], [u1, v1]]: [Point, Point],
  [top, bottom]: [number, number],
  visit: (row: number, enters: number, leaves: number) => void,
): void {
  const [column0, column1] = [indexOf(u0, grid.columns, slack), indexOf(u1, grid.columns, slack)];
  const [row0, row1] = [indexOf(v0, grid.rows, slack), indexOf(v1, grid.rows, slack)];
  const down = row1 >= row0 ? 1 : -1;
  const leaves = (row: number) => {
    if (row === row1) return column1;
    const u = u0 + ((u1 - u0) * (row + (down > 0 ? 1 : 0) - v0)) / (v1 - v0);
    const column = u1 >= u0 ? Math.floor(u + slack) : Math.ceil(u - slack) - 1;
    return Math.max(Math.min(column0, column1), Math.min(Math.max(column0, column1), column));
  };
  const low = Math.max(top, Math.min(row0, row1));
  const high = Math.min(bottom, Math.max(row0, row1));
  for (let row = down > 0 ? low : high; row >= low && row <= high; row += down) {
    visit(row, row === row0 ? column0 : leaves(row - down), leaves(row));
  }
}

/** The [column, row] of each cell on a line's walk, in order. Those off the grid are left out. */
export function walkOf(grid: Grid, line: readonly (readonly number[])[]): Point[] {
  const path = inCells(grid, line);
  const slack = slackOf(grid);
  const cells: Point[] = [];
  for (let i = 1; i < path.length; i++) {
    walkSegment(grid, slack, [path[i - 1], path[i]], [0, grid.rows - 1], (row, enters, leaves) => {
      const low = Math.max(0, Math.min(enters, leaves));
      const high = Math.min(grid.columns - 1, Math.max(enters, leaves));
      for (let k = 0; k <= high - low; k++) {
        const column = leaves >= enters ? low + k : high - k;
        const last = cells.at(-1);
        if (last?.[0] !== column || last[1] !== row) cells.push([column, row]);
      }
    });
  }
  return cells;
}

/** A line or ring as the fractional column and row of one vertex after another. */
export type CellPath = Float64Array;

/** An array for each vertex would take five times the memory. */
function cellPathOf({ transform }: Grid, line: readonly (readonly number[])[]): CellPath {
  const path = new Float64Array(2 * line.length);
  for (let i = 0; i < line.length; i++) {
    const place = toCell(transform, line[i][0], line[i][1]);
    path[2 * i] = place[0];
    path[2 * i + 1] = place[1];
  }
  return path;
}

/** Visits each edge of each ring from its upper end to its lower, closed or not. */
function forEachEdge(
  rings: CellPath[],
  visit: (u0: number, v0: number, u1: number, v1: number) => void,
): void {
  for (const ring of rings) {
    for (let i = 0, previous = ring.length - 2; i < ring.length; previous = i, i += 2) {
      const upper = ring[previous + 1] <= ring[i + 1] ? previous : i;
      const lower = previous + i - upper;
      visit(ring[upper], ring[upper + 1], ring[lower], ring[lower + 1]);
    }
  }
}

/** The cells whose centre is inside, by the even-odd rule. */
function centreRuns(rings: CellPath[], [top, bottom]: [number, number], visit: RunVisitor): void {
  const crossings: (number[] | undefined)[] = [];
  forEachEdge(rings, (u0, v0, u1, v1) => {
    const last = Math.min(bottom, Math.ceil(v1 - 0.5) - 1);
    for (let row = Math.max(top, Math.ceil(v0 - 0.5)); row <= last; row++) {
      (crossings[row - top] ??= []).push(u0 + ((u1 - u0) * (row + 0.5 - v0)) / (v1 - v0));
    }
  });
  crossings.forEach((at = [], index) => {
    at.sort((a, b) => a - b);
    for (let i = 1; i < at.length; i += 2) {
      visit(top + index, Math.ceil(at[i - 1] - 0.5), Math.ceil(at[i] - 0.5) - 1);
    }
  });
}

/** The cells through whose inside the boundary passes. Running along a cell's edge takes none. */
function boundaryRuns(
  rings: CellPath[],
  slack: number,
  [top, bottom]: [number, number],
  visit: RunVisitor,
): void {
  forEachEdge(rings, (u0, v0, u1, v1) => {
    const at = (v: number) => u0 + ((u1 - u0) * (v - v0)) / (v1 - v0);
    const last = Math.min(bottom, Math.ceil(v1 - slack) - 1);
    for (let row = Math.max(top, Math.floor(v0 + slack)); row <= last; row++) {
      const enters = v0 >= row + slack ? u0 : at(row + slack);
      const leaves = v1 <= row + 1 - slack ? u1 : at(row + 1 - slack);
      const [west, east] = [Math.min(enters, leaves), Math.max(enters, leaves)];
      visit(row, Math.floor(west + slack), Math.ceil(east - slack) - 1);
    }
  });
}

/** A geometry, in the grid's CRS, laid on that grid. */
export class ShapeCells {
  /** Holds every cell that the shape takes, and perhaps a few more. None if it is off the grid. */
  readonly bounds: Window | undefined;
  readonly polygons: CellPath[][];
  private readonly lines: CellPath[];
  private readonly slack: number;
  /** Blocks side by side share one pass over the edges. Each run is a row and two columns. */
  private held?: { rows: [number, number]; runs: number[] };

  constructor(
    private readonly grid: Grid,
    geometry: Geometry | null,
    private readonly rule: CellRule = "centre",
  ) {
    this.polygons = polygonsOf(geometry).map((rings) =>
      rings.map((ring) => cellPathOf(grid, ring)),
    );
    // A point is a walk that ends where it starts.
    const lines = [...linesOf(geometry), ...pointsOf(geometry).map((point) => [point, point])];
    this.lines = lines.map((line) => cellPathOf(grid, line));

    let [west, north, east, south] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const path of [...this.polygons.flat(), ...this.lines]) {
      for (let i = 0; i < path.length; i += 2) {
        west = Math.min(west, path[i]);
        east = Math.max(east, path[i]);
        north = Math.min(north, path[i + 1]);
        south = Math.max(south, path[i + 1]);
      }
    }
    const slack = (this.slack = slackOf(grid));
    const [column, row] = [Math.floor(west - slack), Math.floor(north - slack)];
    const columns = Math.floor(east + slack) - column + 1;
    const rows = Math.floor(south + slack) - row + 1;
    this.bounds = overlapOf({ column, row, columns, rows }, wholeOf(grid));
  }

  /** Visits the shape's cells in a window. A cell may be visited more than once. */
  forEachRun(window: Window, visit: RunVisitor): void {
    const part = this.bounds && overlapOf(window, this.bounds);
    if (!part) return;
    const rows: [number, number] = [part.row, part.row + part.rows - 1];
    const within: RunVisitor = (row, from, to) => {
      const first = Math.max(from, part.column);
      const last = Math.min(to, part.column + part.columns - 1);
      if (first <= last) visit(row, first, last);
    };
    const { column, columns } = this.bounds!;
    if (part.columns === columns) return this.trace(rows, within);
    if (this.held?.rows[0] !== rows[0] || this.held.rows[1] !== rows[1]) {
      const runs: number[] = [];
      this.trace(rows, (row, first, last) => runs.push(row, first, last));
      this.held = { rows, runs };
    }
    const { runs } = this.held;
    for (let i = 0; i < runs.length; i += 3) within(runs[i], runs[i + 1], runs[i + 2]);
    if (part.column + part.columns === column + columns) this.held = undefined;
  }

  private trace(rows: [number, number], visit: RunVisitor): void {
    for (const rings of this.polygons) {
      centreRuns(rings, rows, visit);
      if (this.rule === "touched") boundaryRuns(rings, this.slack, rows, visit);
    }
    const walked: RunVisitor = (row, a, b) => visit(row, Math.min(a, b), Math.max(a, b));
    for (const line of this.lines) {
      for (let i = 2; i < line.length; i += 2) {
        const ends: [Point, Point] = [
          [line[i - 2], line[i - 1]],
          [line[i], line[i + 1]],
        ];
        walkSegment(this.grid, this.slack, ends, rows, walked);
      }
    }
  }

  /** Sets the shape's cells in `values`, which holds the window row by row. */
  burn(window: Window, values: Fillable, value: number): void {
    this.forEachRun(window, (row, first, last) => {
      const start = (row - window.row) * window.columns - window.column;
      values.fill(value, start + first, start + last + 1);
    });
  }
}

interface Fillable {
  fill(value: number, start: number, end: number): unknown;
}

/** 1 in the cells of a window that any of the shapes takes, and 0 in the others. */
export function maskOf(shapes: readonly ShapeCells[], window: Window): Uint8Array {
  const mask = new Uint8Array(window.columns * window.rows);
  for (const shape of shapes) shape.burn(window, mask, 1);
  return mask;
}

/** For many shapes: gives the places in the list of those that may reach a window, in order. */
export function shapeFinder(shapes: readonly ShapeCells[]): (window: Window) => number[] {
  const places = [...shapes.keys()].filter((place) => shapes[place].bounds);
  if (places.length === 0) return () => [];
  const boxOf = ({ column, row, columns, rows }: Window) =>
    [column, row, column + columns - 1, row + rows - 1] as const;
  const index = new Flatbush(places.length);
  for (const place of places) index.add(...boxOf(shapes[place].bounds!));
  index.finish();
  return (window) =>
    index
      .search(...boxOf(window))
      .map((i) => places[i])
      .sort((a, b) => a - b);
}
