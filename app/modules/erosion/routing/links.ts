import { splitFlowKernel } from "../../../../native/erosion.ts";
import { largeArray } from "../../../../native/memory.ts";
import { NO_CELL, type Landscape } from "../model.ts";

/** Where each cell drains to: up to two links, in slots 0 and 1. */
export class Links {
  /** Entries 2n and 2n + 1 are those of cell n. For loops in which a call would cost too much. */
  readonly targets: Int32Array;
  /** The share of slot 0. Slot 1 has the rest, so that a split can neither make nor lose mass. */
  readonly firstShares: Float64Array;
  private readonly madeBySplit: Uint8Array;

  constructor(readonly cells: number) {
    this.targets = largeArray(Int32Array, 2 * cells).fill(NO_CELL);
    this.firstShares = largeArray(Float64Array, cells);
    this.madeBySplit = new Uint8Array(cells);
  }

  /** `NO_CELL` for an empty slot. */
  target(cell: number, slot: number): number {
    return this.targets[2 * cell + slot];
  }

  /** 0 for an empty slot. */
  share(cell: number, slot: number): number {
    if (this.targets[2 * cell + slot] === NO_CELL) return 0;
    return slot === 0 ? this.firstShares[cell] : 1 - this.firstShares[cell];
  }

  hasAny(cell: number): boolean {
    return this.targets[2 * cell] !== NO_CELL || this.targets[2 * cell + 1] !== NO_CELL;
  }

  leadsTo(cell: number, target: number): boolean {
    return this.targets[2 * cell] === target || this.targets[2 * cell + 1] === target;
  }

  isSplit(cell: number): boolean {
    return this.madeBySplit[cell] === 1;
  }

  /** All flow goes to `target`, or nowhere if that is `NO_CELL`. */
  setSingle(cell: number, target: number): void {
    this.targets[2 * cell] = target;
    this.targets[2 * cell + 1] = NO_CELL;
    this.firstShares[cell] = 1;
    this.madeBySplit[cell] = 0;
  }

  /**
   * Splits the flow of each land cell that has no link yet between the two side neighbours in its
   * direction. One is open if it is not higher, and of the same cover or a grass strip.
   */
  splitRest({ grid, elevation, cover }: Landscape, direction: Float32Array): void {
    const { targets, firstShares, madeBySplit } = this;
    splitFlowKernel({ ...grid, elevation, cover, direction, targets, firstShares, madeBySplit });
  }

  /** Removes a link, whose share goes to the other one. */
  cut(cell: number, slot: number): void {
    this.drop(cell, slot);
    this.firstShares[cell] = slot === 0 ? 0 : 1;
  }

  /** Removes a link, whose share then goes nowhere. */
  drop(cell: number, slot: number): void {
    this.targets[2 * cell + slot] = NO_CELL;
  }

  /** Adds each link's share of `amount` to its target's entry in `totals`. */
  spread(cell: number, amount: number, totals: Float64Array): void {
    const first = this.targets[2 * cell];
    const second = this.targets[2 * cell + 1];
    if (first !== NO_CELL) totals[first] += amount * this.firstShares[cell];
    if (second !== NO_CELL) totals[second] += amount * (1 - this.firstShares[cell]);
  }
}
