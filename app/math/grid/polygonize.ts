// Connected regions of equal value, and their outlines along cell edges.
import type { Point } from "../../contract/data.ts";
import { toMap, type Grid } from "./grid.ts";
import type { Samples } from "./sampling.ts";

/** 4 joins cells that share an edge, and 8 also those that share a corner. */
export type Connectivity = 4 | 8;

export interface Region {
  value: number;
  cells: number;
  /** Each is an outer ring and its holes, closed. There are several where they meet at corners. */
  polygons: Point[][][];
}

/** Numbers the regions from 1 as they first appear, row by row. No-data gets 0. */
export function labelRegions(
  { columns, rows, values }: Samples,
  connectivity: Connectivity,
): { labels: Int32Array; count: number } {
  // First each cell points to an earlier cell of its region, or to itself if it is the first.
  const labels = new Int32Array(columns * rows);
  const firstOf = (cell: number) => {
    while (labels[cell] !== cell) cell = labels[cell] = labels[labels[cell]];
    return cell;
  };
  const joinIfEqual = (cell: number, earlier: number) => {
    if (values[cell] !== values[earlier]) return;
    const a = firstOf(cell);
    const b = firstOf(earlier);
    labels[Math.max(a, b)] = Math.min(a, b);
  };
  for (let row = 0, cell = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, cell++) {
      labels[cell] = column > 0 && values[cell] === values[cell - 1] ? labels[cell - 1] : cell;
      if (row === 0) continue;
      // Within a region, the cell above has mostly been joined already, by way of the one before.
      const above = cell - columns;
      if (values[cell] === values[above] && labels[cell] !== labels[above])
        joinIfEqual(cell, above);
      if (connectivity === 4) continue;
      if (column > 0) joinIfEqual(cell, cell - columns - 1);
      if (column < columns - 1) joinIfEqual(cell, cell - columns + 1);
    }
  }
  let count = 0;
  for (let cell = 0; cell < labels.length; cell++) {
    if (Number.isNaN(values[cell])) labels[cell] = 0;
    else labels[cell] = labels[cell] === cell ? ++count : labels[labels[cell]];
  }
  return { labels, count };
}

/** Headings run east, south, west and north. */
const STEP_COLUMN = [1, 0, -1, 0];
const STEP_ROW = [0, 1, 0, -1];
/** The cell ahead and to the left of a corner. That to the right is the next heading's. */
const LEFT_COLUMN = [0, 0, -1, -1];
const LEFT_ROW = [-1, 0, 0, -1];

/**
 * Follows a boundary from the top edge of a cell, with the region on the right, and marks the top
 * edges that it passes. Where the region meets itself at a corner it turns left, so that a hole
 * may touch the outer ring but no ring touches itself, as a valid polygon requires.
 */
function traceRing(grid: Grid, labels: Int32Array, traced: Uint8Array, start: number): Point[] {
  const { columns, rows, transform: t } = grid;
  const [startColumn, startRow] = [start % columns, (start / columns) | 0];
  const label = labels[start];
  const isLeftInside = (column: number, row: number, towards: number) => {
    const c = column + LEFT_COLUMN[towards];
    const r = row + LEFT_ROW[towards];
    return c >= 0 && c < columns && r >= 0 && r < rows && labels[r * columns + c] === label;
  };
  const ring: Point[] = [];
  let column = startColumn;
  let row = startRow;
  let heading = 0;
  do {
    if (heading === 0) traced[row * columns + column] = 1;
    column += STEP_COLUMN[heading];
    row += STEP_ROW[heading];
    const turn = isLeftInside(column, row, heading)
      ? 3
      : isLeftInside(column, row, (heading + 1) % 4)
        ? 0
        : 1;
    if (turn !== 0) ring.push(toMap(t, column, row));
    heading = (heading + turn) % 4;
  } while (column !== startColumn || row !== startRow || heading !== 0);
  ring.push([...ring[0]]);
  // Outer rings run anticlockwise on the map.
  return t[1] * t[5] < t[2] * t[4] ? ring.reverse() : ring;
}

/** One region for each connected set of equal values, as they first appear. No-data makes none. */
export function polygonize(raster: Grid & Samples, connectivity: Connectivity = 4): Region[] {
  const { columns, values } = raster;
  const parts = labelRegions(raster, 4).labels;
  const wholes = connectivity === 4 ? parts : labelRegions(raster, 8).labels;
  const traced = new Uint8Array(parts.length);
  const polygons: Point[][][] = [];
  const regions: Region[] = [];
  for (let cell = 0; cell < parts.length; cell++) {
    const part = parts[cell];
    if (part === 0) continue;
    const region = (regions[wholes[cell] - 1] ??= { value: values[cell], cells: 0, polygons: [] });
    region.cells++;
    if (traced[cell] || (cell >= columns && parts[cell - columns] === part)) continue;
    // The first cell of a part lies on its outer ring, so that ring comes first.
    if (part > polygons.length) region.polygons.push((polygons[part - 1] = []));
    polygons[part - 1].push(traceRing(raster, parts, traced, cell));
  }
  return regions;
}
