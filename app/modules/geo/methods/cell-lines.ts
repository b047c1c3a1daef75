// Traces a path that is one cell wide into lines through the cell centres.
import type { Point } from "../../../contract/data.ts";
import type { Connectivity } from "../../../math/grid/polygonize.ts";

/** As [column, row]. The opposite of a direction is four places on. */
const DIRECTIONS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];

export interface CellLines {
  /** The [column, row] of each cell along each line. */
  lines: Point[][];
  links: number;
  isolatedCells: number;
}

/** `taken` is 1 in the cells of the path, row by row. */
export function traceCells(
  taken: Uint8Array,
  columns: number,
  connectivity: Connectivity,
): CellLines {
  const isTaken = (column: number, row: number) =>
    column >= 0 && column < columns && taken[row * columns + column] === 1;

  /** The directions in which a cell is linked, as bits. */
  const linksOf = (column: number, row: number) =>
    DIRECTIONS.reduce((bits, [east, south], direction) => {
      if (!isTaken(column + east, row + south)) return bits;
      // A corner link beside a taken cell would close a triangle in every bend.
      const barred =
        east !== 0 &&
        south !== 0 &&
        (connectivity === 4 || isTaken(column + east, row) || isTaken(column, row + south));
      return barred ? bits : bits | (1 << direction);
    }, 0);
  const isThrough = (bits: number) => {
    const others = bits & (bits - 1);
    return others !== 0 && (others & (others - 1)) === 0;
  };

  const walked = new Uint8Array(taken.length);
  const openLinks = (column: number, row: number) =>
    linksOf(column, row) & ~walked[row * columns + column];

  function follow(column: number, row: number): Point[] {
    const line: Point[] = [[column, row]];
    do {
      const direction = 31 - Math.clz32(openLinks(column, row));
      walked[row * columns + column] |= 1 << direction;
      column += DIRECTIONS[direction][0];
      row += DIRECTIONS[direction][1];
      walked[row * columns + column] |= 1 << ((direction + 4) % 8);
      line.push([column, row]);
    } while (isThrough(linksOf(column, row)) && openLinks(column, row));
    return line;
  }

  const lines: Point[][] = [];
  let isolatedCells = 0;
  // Lines start at ends and forks. What is left after those are loops.
  for (const loops of [false, true]) {
    for (let cell = taken.indexOf(1); cell >= 0; cell = taken.indexOf(1, cell + 1)) {
      const [column, row] = [cell % columns, Math.floor(cell / columns)];
      const links = linksOf(column, row);
      if (isThrough(links) !== loops) continue;
      if (links === 0) isolatedCells++;
      while (openLinks(column, row)) lines.push(follow(column, row));
    }
  }
  const links = lines.reduce((sum, line) => sum + line.length - 1, 0);
  return { lines, links, isolatedCells };
}
