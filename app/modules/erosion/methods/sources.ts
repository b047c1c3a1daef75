// Whose soil reaches the river, taking each cell's sediment as well mixed.
import { COVER, isLand } from "../cover.ts";
import { NO_CELL } from "../model.ts";
import type { Sediment } from "./sediment.ts";

/** Both are NaN off the land. */
export interface Sources {
  /** The fraction of a cell's own supply that reaches the river. */
  deliveryRatio: Float64Array;
  deliveredKg: Float64Array;
}

export interface CoverDelivery {
  code: number;
  cells: number;
  grossKg: number;
  deliveredKg: number;
}

/** Buffer outlets and sewers only pass on what comes to them. */
function ownSupplyKg(sediment: Sediment, cell: number): number {
  return sediment.capturedFraction(cell) < 0 ? sediment.potential.supplyKg[cell] : 0;
}

function passingFraction(sediment: Sediment, cell: number): number {
  const captured = sediment.capturedFraction(cell);
  if (captured >= 0) return sediment.isLeakingSewer(cell) ? 0 : 1 - captured;
  const available = sediment.inflowKg[cell] + ownSupplyKg(sediment, cell);
  if (available > 0) return sediment.outflowKg(cell) / available;
  return sediment.capacityKg(cell) > 0 ? 1 : 0;
}

export function traceSources(sediment: Sediment): Sources {
  const { links, order, landscape } = sediment.drainage;
  const { cover } = landscape;
  const deliveryRatio = new Float64Array(cover.length).fill(NaN);
  const deliveredKg = deliveryRatio.slice();
  for (let i = order.length - 1; i >= 0; i--) {
    const cell = order[i];
    if (!isLand(cover[cell])) continue;
    let onward = 0;
    for (let slot = 0; slot < 2; slot++) {
      const target = links.target(cell, slot);
      if (target === NO_CELL || cover[target] === COVER.outside) continue;
      onward += links.share(cell, slot) * (isLand(cover[target]) ? deliveryRatio[target] : 1);
    }
    deliveryRatio[cell] = passingFraction(sediment, cell) * onward;
    deliveredKg[cell] = ownSupplyKg(sediment, cell) * deliveryRatio[cell];
  }
  return { deliveryRatio, deliveredKg };
}

/** One entry for each cover code on land, in rising order. */
export function deliveryByCover(sediment: Sediment, { deliveredKg }: Sources): CoverDelivery[] {
  const { cover } = sediment.drainage.landscape;
  const byCode = new Map<number, CoverDelivery>();
  for (let cell = 0; cell < cover.length; cell++) {
    const code = cover[cell];
    if (!isLand(code)) continue;
    let entry = byCode.get(code);
    if (!entry) byCode.set(code, (entry = { code, cells: 0, grossKg: 0, deliveredKg: 0 }));
    entry.cells++;
    entry.grossKg += ownSupplyKg(sediment, cell);
    entry.deliveredKg += deliveredKg[cell];
  }
  return [...byCode.values()].sort((a, b) => a.code - b.code);
}

/** Entry n is the load of the n + 1 cells that deliver most, given all loads in rising order. */
export function runningLoad(sortedKg: Float64Array): Float64Array {
  const running = sortedKg.toReversed();
  for (let i = 1; i < running.length; i++) running[i] += running[i - 1];
  return running;
}

/** The smallest fraction of the cells that delivers half of the load. NaN if there is no load. */
export function halfArea(running: Float64Array): number {
  const total = running[running.length - 1];
  return total > 0 ? (running.findIndex((kg) => kg >= total / 2) + 1) / running.length : NaN;
}
