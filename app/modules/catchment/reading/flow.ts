// Following a run's links: what crosses a border, and which land drains where.
import { COVER, NO_CELL, type RoutingTable } from "../../erosion/index.ts";

/** The links of a run, with the load that leaves each cell. Link i starts in cell ⌊i / 2⌋. */
export interface Flow extends RoutingTable {
  outKg: Float64Array;
}

export function loadOf({ outKg, parts }: Flow, link: number): number {
  return outKg[link >> 1] * parts[link];
}

/** Numbered sets of cells. */
export interface Patches {
  /** For each cell, the place of its set in `numbers` plus 1, or 0. */
  labels: Int32Array;
  /** The numbers that have cells, in rising order. */
  numbers: number[];
}

/** From each cell's number, where 0 is none. It takes `cells` over. */
export function patchesOf(cells: Int32Array): Patches {
  const found = new Set<number>();
  for (let cell = 0; cell < cells.length; cell++) {
    if (cells[cell] > 0 && (cell === 0 || cells[cell] !== cells[cell - 1])) found.add(cells[cell]);
  }
  const numbers = [...found].sort((a, b) => a - b);
  const labelOf = new Map(numbers.map((number, i) => [number, i + 1]));
  for (let cell = 0, number = 0, label = 0; cell < cells.length; cell++) {
    if (cells[cell] !== number) label = labelOf.get((number = cells[cell])) ?? 0;
    cells[cell] = label;
  }
  return { labels: cells, numbers };
}

/** For label 1, 2 and so on: the sum of `values`, or without them the number of cells. */
export function sumsBy(labels: Int32Array, count: number, values?: Float64Array): Float64Array {
  const sums = new Float64Array(count + 1);
  for (let cell = 0; cell < labels.length; cell++) sums[labels[cell]] += values ? values[cell] : 1;
  return sums.subarray(1);
}

/** For label 1, 2 and so on. The deviations divide by n. */
export function spreadBy(labels: Int32Array, cells: Float64Array, values: Float64Array) {
  const means = sumsBy(labels, cells.length, values).map((sum, i) => sum / cells[i]);
  const squares = new Float64Array(cells.length);
  for (let cell = 0; cell < labels.length; cell++) {
    if (labels[cell] > 0)
      squares[labels[cell] - 1] += (values[cell] - means[labels[cell] - 1]) ** 2;
  }
  return { means, deviations: squares.map((sum, i) => Math.sqrt(sum / cells[i])) };
}

/** For label 1, 2 and so on: the loads of the links across its border. */
export function crossings(flow: Flow, labels: Int32Array, count: number) {
  const { targets } = flow;
  const [entering, leaving] = [new Float64Array(count + 1), new Float64Array(count + 1)];
  for (let link = 0; link < targets.length; link++) {
    const target = targets[link];
    if (target === NO_CELL || labels[target] === labels[link >> 1]) continue;
    leaving[labels[link >> 1]] += loadOf(flow, link);
    entering[labels[target]] += loadOf(flow, link);
  }
  return { enteringKg: entering.subarray(1), leavingKg: leaving.subarray(1) };
}

/** The target that takes most of each land cell's flow, or `NO_CELL`. */
export function receiversOf({ targets, parts }: RoutingTable, cover: Int32Array): Int32Array {
  const receivers = new Int32Array(cover.length);
  for (let cell = 0; cell < cover.length; cell++) {
    const link = parts[2 * cell] >= 0.5 ? 2 * cell : 2 * cell + 1;
    receivers[cell] = cover[cell] === COVER.river ? NO_CELL : targets[link];
  }
  return receivers;
}

/** Gives each cell the label of the first start cell on its way down, or 0. */
export function sourceAreas(receivers: Int32Array, starts: Int32Array): Int32Array {
  const labels = starts.slice();
  const isSeen = new Uint8Array(labels.length);
  const way = new Int32Array(labels.length);
  for (let first = 0; first < labels.length; first++) {
    let length = 0;
    let cell = first;
    // A way that comes back to itself ends on a cell that is seen and still has no label.
    for (; cell !== NO_CELL && labels[cell] === 0 && !isSeen[cell]; cell = receivers[cell]) {
      isSeen[cell] = 1;
      way[length++] = cell;
    }
    const label = cell === NO_CELL ? 0 : labels[cell];
    while (length > 0) labels[way[--length]] = label;
  }
  return labels;
}
