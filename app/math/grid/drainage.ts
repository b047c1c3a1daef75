// Steepest descent on a DEM whose depressions are filled, by priority-flood (Barnes et al. 2014).
import FlatQueue from "flatqueue";
import { breachTerrain, fillTerrain, findSteepestDescent } from "../../../native/drainage.ts";
import { forEachBorderCell, forEachNeighbour, type Size } from "./neighbours.ts";

/** In place of a receiver: the cell drains off the DEM, or has no data. */
export const OUT = -1;
const ON_A_FLAT = -2;

export interface Drainage {
  filled: Float64Array;
  /** 1 on valid cells beside the border or beside no-data. */
  edges: Uint8Array;
  receivers: Int32Array;
  /** The number of cells that drain through each, itself included. 0 on no-data. */
  upstreamCells: Int32Array;
  /** The valid cells, each before its receiver. */
  order: Int32Array;
}

/** Marks the empty cells that are joined to the border, and so are not enclosed by data. */
export function openGaps(size: Size, heights: Float64Array): Uint8Array {
  const open = new Uint8Array(heights.length);
  const stack: number[] = [];
  const reach = (cell: number) => {
    if (open[cell] || !Number.isNaN(heights[cell])) return;
    open[cell] = 1;
    stack.push(cell);
  };
  forEachBorderCell(size, reach);
  while (stack.length > 0) forEachNeighbour(size, stack.pop()!, reach);
  return open;
}

/** 1 on valid cells beside the border or beside no-data. */
export function edgeCells(size: Size, heights: Float64Array): Uint8Array {
  const edges = new Uint8Array(heights.length);
  const mark = (cell: number) => {
    if (!Number.isNaN(heights[cell])) edges[cell] = 1;
  };
  forEachBorderCell(size, mark);
  for (let cell = 0; cell < heights.length; cell++) {
    if (Number.isNaN(heights[cell])) forEachNeighbour(size, cell, mark);
  }
  return edges;
}

/** The steps to the four side neighbours, and then to the four diagonal ones. */
const stepsOf = ({ columns: c }: Size) => Int32Array.of(-c, -1, 1, c, -c - 1, -c + 1, c - 1, c + 1);

function withoutDepressions(repair: typeof fillTerrain) {
  return (size: Size, heights: Float64Array, edges = edgeCells(size, heights)): Float64Array => {
    const result = new Float64Array(heights.length);
    repair({ columns: size.columns, rows: size.rows, heights, edges, result });
    return result;
  };
}

export const fillDepressions = withoutDepressions(fillTerrain);
/** Complete breaching (Lindsay 2016): channels are cut, and no cell is raised. */
export const breachDepressions = withoutDepressions(breachTerrain);

function edgeReceiver(size: Size, filled: Float64Array, cell: number): number {
  let [steepest, receiver] = [0, OUT];
  forEachNeighbour(size, cell, (neighbour, isDiagonal) => {
    const fall = (filled[cell] - filled[neighbour]) * (isDiagonal ? Math.SQRT1_2 : 1);
    if (fall > steepest) [steepest, receiver] = [fall, neighbour];
  });
  return receiver;
}

function steepestDescent(size: Size, heights: Float64Array, edges: Uint8Array): Int32Array {
  const { columns, rows } = size;
  const receivers = new Int32Array(heights.length);
  findSteepestDescent({ columns, rows, heights, edges, level: ON_A_FLAT, receivers });
  for (let cell = 0; cell < heights.length; cell++) {
    if (edges[cell]) receivers[cell] = edgeReceiver(size, heights, cell);
    else if (Number.isNaN(heights[cell])) receivers[cell] = OUT;
  }
  return receivers;
}

/** Leads each cell of a flat along a shortest path to where that flat spills (Dijkstra). */
function drainFlats(size: Size, filled: Float64Array, receivers: Int32Array): void {
  const steps = stepsOf(size);
  const distances = new Float32Array(filled.length);
  for (let cell = 0; cell < filled.length; cell++) {
    if (receivers[cell] === ON_A_FLAT) distances[cell] = Infinity;
  }
  const queue = new FlatQueue<number>();
  const offer = (cell: number, from: number, k: number) => {
    const distance = Math.fround(distances[from] + (k < 4 ? 1 : Math.SQRT2));
    if (distance >= distances[cell] || filled[cell] !== filled[from]) return;
    distances[cell] = distance;
    receivers[cell] = from;
    queue.push(cell, distance);
  };
  // No cell of a flat is an edge cell, so each has all eight neighbours.
  for (let cell = 0; cell < filled.length; cell++) {
    if (distances[cell] === 0) continue;
    for (let k = 0; k < 8; k++) {
      if (distances[cell + steps[k]] === 0) offer(cell, cell + steps[k], k);
    }
  }
  while (queue.length > 0) {
    const distance = queue.peekValue()!;
    const cell = queue.pop()!;
    if (distance > distances[cell]) continue;
    for (let k = 0; k < 8; k++) offer(cell + steps[k], cell, k);
  }
}

function accumulate(filled: Float64Array, receivers: Int32Array) {
  const count = receivers.length;
  const donors = new Int8Array(count);
  for (let cell = 0; cell < count; cell++) if (receivers[cell] !== OUT) donors[receivers[cell]]++;
  const upstreamCells = new Int32Array(count);
  const order = new Int32Array(count);
  let done = 0;
  for (let source = 0; source < count; source++) {
    if (Number.isNaN(filled[source])) continue;
    // Goes down for as long as it brings the last donor. A finished cell has −1 donors.
    for (let cell = source; donors[cell] === 0; cell = receivers[cell]) {
      donors[cell] = -1;
      order[done++] = cell;
      upstreamCells[cell]++;
      if (receivers[cell] === OUT) break;
      upstreamCells[receivers[cell]] += upstreamCells[cell];
      donors[receivers[cell]]--;
    }
  }
  return { upstreamCells, order: order.subarray(0, done) };
}

export function drain(size: Size, heights: Float64Array): Drainage {
  const edges = edgeCells(size, heights);
  return drainFilled(size, fillDepressions(size, heights, edges), edges);
}

/** For a surface that has no depressions left. */
export function drainFilled(
  size: Size,
  filled: Float64Array,
  edges = edgeCells(size, filled),
): Drainage {
  const receivers = steepestDescent(size, filled, edges);
  drainFlats(size, filled, receivers);
  return { filled, edges, receivers, ...accumulate(filled, receivers) };
}
