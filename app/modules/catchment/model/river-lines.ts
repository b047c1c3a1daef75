// From river lines to segments that meet at their ends.
import type { Extent } from "../../../contract/data.ts";
import type { Position } from "../../../contract/geometry.ts";
import { passageThrough } from "../../../math/geometry/geometry.ts";
import type { Grid } from "../../../math/grid/grid.ts";
import { inCells } from "../../../math/grid/shape-cells.ts";
import { cellsAlong, pointAlong } from "../layers/shapes.ts";

export interface RiverLine {
  line: Position[];
  /** The cells that it passes through, in order. */
  walk: number[];
  /** The position of its feature in the layer, from 1. */
  feature: number;
}

export const riverLine = (grid: Grid, line: Position[], feature: number): RiverLine => ({
  line,
  feature,
  walk: cellsAlong(grid, line),
});
export const firstCell = ({ walk }: RiverLine) => walk[0];
export const lastCell = ({ walk }: RiverLine) => walk[walk.length - 1];
export const isStub = (river: RiverLine) => firstCell(river) === lastCell(river);

/** In cells. A line that passes exactly through a corner takes a cell that it only touches. */
const SLACK = 1e-6;

/** Cuts a line halfway along its first passage through a cell. */
function cutIn(grid: Grid, { line, walk, feature }: RiverLine, cell: number): RiverLine[] {
  const [column, row] = [cell % grid.columns, Math.floor(cell / grid.columns)];
  const bounds: Extent = [column - SLACK, row - SLACK, column + (1 + SLACK), row + (1 + SLACK)];
  const path = inCells(grid, line);
  const passage: { end: number; enters: number; length: number; inside: number }[] = [];
  for (let end = 1; end < path.length; end++) {
    const [a, b] = [path[end - 1], path[end]];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const [enters, leaves] = passageThrough(bounds, a, b);
    if (length === 0 || !(enters <= leaves)) continue;
    passage.push({ end, enters, length, inside: (leaves - enters) * length });
    if (leaves < 1) break;
  }
  let left = passage.reduce((sum, { inside }) => sum + inside, 0) / 2;
  let i = 0;
  while (i < passage.length - 1 && left > passage[i].inside) left -= passage[i++].inside;
  const { end, enters, length } = passage[i];
  const cut = pointAlong(line[end - 1], line[end], enters + left / length);
  const at = walk.indexOf(cell);
  return [
    { line: [...line.slice(0, end), cut], walk: walk.slice(0, at + 1), feature },
    { line: [cut, ...line.slice(end)], walk: walk.slice(at), feature },
  ];
}

/** The first cells at which no other line has an end. */
function looseStarts(rivers: readonly RiverLine[]): number[] {
  const ends = new Map<number, number>();
  for (const cell of rivers.flatMap((river) => [firstCell(river), lastCell(river)]))
    ends.set(cell, (ends.get(cell) ?? 0) + 1);
  return rivers.map(firstCell).filter((cell) => ends.get(cell) === 1);
}

/**
 * Cuts a line wherever a tributary ends on it. The pieces take its place in the list.
 * @param eitherWay also where one starts on it, since that may be drawn against the flow
 */
export function cutAtJunctions(
  grid: Grid,
  rivers: readonly RiverLine[],
  eitherWay: boolean,
): RiverLine[] {
  const flowing = rivers.filter((river) => !isStub(river));
  const looseEnds = new Set(flowing.map(lastCell));
  for (const river of flowing) looseEnds.delete(firstCell(river));
  if (eitherWay) for (const cell of looseStarts(flowing)) looseEnds.add(cell);
  return rivers.flatMap((river) => {
    if (isStub(river)) return river;
    const pieces = [river];
    for (const cell of river.walk) {
      if (cell !== firstCell(river) && cell !== lastCell(river) && looseEnds.delete(cell))
        pieces.push(...cutIn(grid, pieces.pop()!, cell));
    }
    return pieces;
  });
}
