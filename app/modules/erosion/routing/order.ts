// Orders in which every cell comes after all that drain into it. They hold the domain, and the
// outside cells that are targets.
import { COVER } from "../cover.ts";
import { NO_CELL } from "../model.ts";
import type { Links } from "./links.ts";

function countIncoming(links: Links): Int32Array {
  const incoming = new Int32Array(links.cells);
  for (let cell = 0; cell < links.cells; cell++) {
    for (let slot = 0; slot < 2; slot++) {
      const target = links.target(cell, slot);
      if (target !== NO_CELL) incoming[target]++;
    }
  }
  return incoming;
}

/** A first-in first-out queue of the cells whose last incoming link has been followed. */
class Queue {
  readonly waiting: Int32Array;
  private readonly cells: Int32Array;
  private taken = 0;
  private length = 0;

  constructor(private readonly links: Links) {
    this.waiting = countIncoming(links);
    this.cells = new Int32Array(links.cells);
  }

  add(cell: number): void {
    this.cells[this.length++] = cell;
    this.waiting[cell] = -1;
  }

  drain(): void {
    while (this.taken < this.length) {
      const cell = this.cells[this.taken++];
      for (let slot = 0; slot < 2; slot++) {
        const target = this.links.target(cell, slot);
        if (target !== NO_CELL && --this.waiting[target] === 0) this.add(target);
      }
    }
  }

  get order(): Int32Array {
    return this.cells.subarray(0, this.length);
  }
}

/**
 * The order of work. Each source is followed as far as it goes before the next is started, which
 * keeps neighbours together in memory. `blocked` are the cells in and below loops, which it lacks.
 */
export function workingOrder(cover: Int32Array, links: Links) {
  const queue = new Queue(links);
  const { waiting } = queue;
  for (let cell = 0; cell < cover.length; cell++) {
    if (waiting[cell] !== 0 || cover[cell] === COVER.outside) continue;
    queue.add(cell);
    queue.drain();
  }
  const blocked: number[] = [];
  for (let cell = 0; cell < cover.length; cell++) if (waiting[cell] > 0) blocked.push(cell);
  return { order: queue.order, blocked };
}

/** The order that `routing_rowcol.txt` lists: all sources first. Both give the same results. */
export function listedOrder(cover: Int32Array, links: Links): Int32Array {
  const queue = new Queue(links);
  for (let cell = 0; cell < cover.length; cell++) {
    if (queue.waiting[cell] === 0 && cover[cell] !== COVER.outside) queue.add(cell);
  }
  queue.drain();
  return queue.order;
}
