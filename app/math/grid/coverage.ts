// How much of each cell a polygon covers.
import type { Window } from "./grid.ts";
import type { CellPath, ShapeCells } from "./shape-cells.ts";

/** A smaller share of a cell is the rounding error of a boundary along its edge. */
const LEAST_SHARE = 1e-7;

/**
 * Adds a piece of boundary within one row, which spans `height` of it from `west` to `east`. All
 * that lies east of the piece gains that height; `steps` holds the changes from cell to cell.
 */
function addPiece(steps: Float64Array, west: number, east: number, height: number): void {
  const add = (column: number, middle: number, part: number) => {
    steps[column] += part * (column + 1 - middle);
    if (column + 1 < steps.length) steps[column + 1] += part * (middle - column);
  };
  if (west >= steps.length) return;
  if (east <= 0) return add(0, 0, height);
  if (west === east) return add(Math.floor(west), west, height);
  const perColumn = height / (east - west);
  if (west < 0) add(0, 0, -west * perColumn);
  const end = Math.min(east, steps.length);
  for (let column = Math.max(0, Math.floor(west)); column < end; column++) {
    const [from, to] = [Math.max(west, column), Math.min(east, column + 1)];
    add(column, (from + to) / 2, (to - from) * perColumn);
  }
}

/** 1 if the ring's signed area is positive, and -1 if it is negative. */
function turnOf(ring: CellPath): number {
  let twice = 0;
  for (let i = 4; i < ring.length; i += 2) {
    twice +=
      (ring[i - 2] - ring[0]) * (ring[i + 1] - ring[1]) -
      (ring[i] - ring[0]) * (ring[i - 1] - ring[1]);
  }
  return Math.sign(twice);
}

/** The share of each cell of a window that lies in a shape's polygons, by Green's theorem. */
export function coverageOf(shape: ShapeCells, window: Window): Float64Array {
  const { columns, rows } = window;
  const shares = new Float64Array(columns * rows);
  const lines = Array.from({ length: rows }, (_, row) =>
    shares.subarray(row * columns, (row + 1) * columns),
  );
  const addRing = (ring: CellPath, sign: number) => {
    for (let from = 0; from < ring.length; from += 2) {
      const to = (from + 2) % ring.length;
      const v0 = ring[from + 1] - window.row;
      const v1 = ring[to + 1] - window.row;
      if (v0 === v1) continue;
      const at = (v: number) =>
        ring[from] - window.column + ((ring[to] - ring[from]) * (v - v0)) / (v1 - v0);
      const [top, bottom] = [Math.max(0, Math.min(v0, v1)), Math.min(rows, Math.max(v0, v1))];
      for (let row = Math.floor(top); row < bottom; row++) {
        const [upper, lower] = [Math.max(top, row), Math.min(bottom, row + 1)];
        const [a, b] = [at(upper), at(lower)];
        const height = sign * Math.sign(v0 - v1) * (lower - upper);
        addPiece(lines[row], Math.min(a, b), Math.max(a, b), height);
      }
    }
  };
  for (const rings of shape.polygons) {
    rings.forEach((ring, index) => {
      addRing(ring, turnOf(ring) * (index === 0 ? 1 : -1));
    });
  }
  for (const line of lines) {
    for (let column = 0, share = 0; column < columns; column++) {
      share += line[column];
      line[column] = share < LEAST_SHARE ? 0 : Math.min(share, 1);
    }
  }
  return shares;
}
