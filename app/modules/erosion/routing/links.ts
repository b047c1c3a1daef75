import { NO_CELL } from "../model.ts";

/** Where each cell drains to: up to two links, in slots 0 and 1. */
export class Links {
  private readonly targets: Int32Array;
  /** The share of slot 0. Slot 1 has the rest, so that a split can neither make nor lose mass. */
  private readonly firstShares: Float64Array;
  private readonly madeBySplit: Uint8Array;

  constructor(readonly cells: number) {
    this.targets = new Int32Array(2 * cells).fill(NO_CELL);
    this.firstShares = new Float64Array(cells);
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

  setSplit(cell: number, first: number, second: number, firstShare: number): void {
    this.targets[2 * cell] = first;
    this.targets[2 * cell + 1] = second;
    this.firstShares[cell] = firstShare;
    this.madeBySplit[cell] = 1;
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
