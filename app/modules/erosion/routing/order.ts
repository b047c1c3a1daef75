// Orders in which every cell comes after all that drain into it. They hold the domain, and the
// outside cells that are targets.
import { largeArray } from "../../../../native/memory.ts";
import { COVER } from "../cover.ts";
import { NO_CELL, type Landscape } from "../model.ts";
import type { Links } from "./links.ts";

function countIncoming({ cells, targets }: Links): Int32Array {
  const incoming = largeArray(Int32Array, cells);
  for (let link = 0; link < targets.length; link++) {
    if (targets[link] !== NO_CELL) incoming[targets[link]]++;
  }
  return incoming;
}

/** A first-in first-out queue of the cells whose last incoming link has been followed. */
class Queue {
  readonly waiting: Int32Array;
  private readonly cells: Int32Array;
  private taken = 0;
  private length = 0;

  constructor(
    private readonly cover: Int32Array,
    private readonly links: Links,
  ) {
    this.waiting = countIncoming(links);
    this.cells = largeArray(Int32Array, links.cells);
  }

  add(cell: number): void {
    this.cells[this.length++] = cell;
    this.waiting[cell] = -1;
  }

  /** Follows the links of the cells in the queue. A freed target joins it if it lies in this range. */
  drain(first = 0, end = this.cells.length): void {
    const { cells, waiting } = this;
    const { targets } = this.links;
    for (; this.taken < this.length; this.taken++) {
      const cell = cells[this.taken];
      for (let link = 2 * cell; link < 2 * cell + 2; link++) {
        const target = targets[link];
        if (target === NO_CELL || --waiting[target] > 0) continue;
        if ((target >= first && target < end) || this.cover[target] === COVER.outside)
          this.add(target);
      }
    }
  }

  /** Takes the cells of a range that are free, each with all that it frees there. */
  sweep(first: number, end: number): void {
    const { waiting, cover } = this;
    for (let cell = first; cell < end; cell++) {
      if (waiting[cell] !== 0 || cover[cell] === COVER.outside) continue;
      this.add(cell);
      this.drain(first, end);
    }
  }

  get order(): Int32Array {
    return this.cells.subarray(0, this.length);
  }
}

/**
 * The order of work. It goes row by row down the grid and up again, which takes most cells in the
 * order in which they lie in memory, and then follows the rest wherever they lead. `blocked` are
 * the cells in and below loops, which it lacks.
 */
export function workingOrder({ cover, grid: { columns } }: Landscape, links: Links) {
  const queue = new Queue(cover, links);
  const { waiting } = queue;
  for (let first = 0; first < cover.length; first += columns) queue.sweep(first, first + columns);
  for (let end = cover.length; end > 0; end -= columns) queue.sweep(end - columns, end);
  queue.sweep(0, cover.length);
  const blocked: number[] = [];
  for (let cell = 0; cell < cover.length; cell++) if (waiting[cell] > 0) blocked.push(cell);
  return { order: queue.order, blocked };
}

/** The order that `routing_rowcol.txt` lists: all sources first. Both give the same results. */
export function listedOrder(cover: Int32Array, links: Links): Int32Array {
  const queue = new Queue(cover, links);
  for (let cell = 0; cell < cover.length; cell++) {
    if (queue.waiting[cell] === 0 && cover[cell] !== COVER.outside) queue.add(cell);
  }
  queue.drain();
  return queue.order;
}
