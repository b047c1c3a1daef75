// Sediment routing: each cell passes on what comes in and what it erodes, up to its transport
// capacity (Van Rompaey et al. 2001). Masses are kg a year, or an event if R is an event's.
import { largeArray } from "../../../../native/memory.ts";
import { COVER, isLand } from "../cover.ts";
import type { Drainage } from "./drainage.ts";
import { bufferOutletAt, type Ktc, type Soil } from "../model.ts";
import type { Potential } from "./rusle.ts";

/** The ktc of surfaces that hold nothing back. */
export const KTC_UNLIMITED = 9999;

/** Lets a C that was stored in 32 bits still count as equal to a limit. */
export const C_TOLERANCE = 1e-6;

/** Erosion is negative, and the seven add up to 0. */
export interface Budget {
  erosion: number;
  deposition: number;
  toRiver: number;
  toOutside: number;
  inBuffers: number;
  inSewers: number;
  inSinks: number;
}

export function imbalanceOf(budget: Budget): number {
  return Object.values(budget).reduce((sum: number, kg: number) => sum + kg, 0);
}

/** Routes the sediment on construction. Only the inflow is kept: the rest follows from it. */
export class Sediment {
  readonly budget: Budget;

  /** @param inflowKg an array to use again, when many coefficients are tried in turn */
  constructor(
    readonly drainage: Drainage,
    readonly soil: Soil,
    readonly potential: Potential,
    readonly ktc: Ktc,
    readonly inflowKg = largeArray(Float64Array, drainage.area.length),
  ) {
    this.budget = this.route();
  }

  /** The ktc that the map or the cover gives, before ditches and dams. */
  mappedKtc(cell: number): number {
    const { ktc } = this;
    if (ktc.map !== undefined) return ktc.map[cell];
    const code = this.drainage.landscape.cover[cell];
    if (code === COVER.river || code === COVER.road || code === COVER.water) return KTC_UNLIMITED;
    // In 32 bits like any map, so that a run from the written `ktcmap` gives the same figures.
    return Math.fround(this.soil.c[cell] <= ktc.limit + C_TOLERANCE ? ktc.low : ktc.high);
  }

  private damKtc(cell: number): number {
    if (this.ktc.map !== undefined && this.drainage.landscape.compatible) return 0;
    return this.ktc.low ?? this.mappedKtc(cell);
  }

  capacityKg(cell: number): number {
    const { ditches, dams } = this.drainage.landscape;
    const unit = this.potential.unitCapacityKg[cell];
    if (ditches !== undefined && ditches[cell] > 0) return unit * KTC_UNLIMITED;
    return unit * (dams !== undefined && dams[cell] > 0 ? this.damKtc(cell) : this.mappedKtc(cell));
  }

  /** The fraction of its inflow that a buffer outlet or sewer takes out. -1 on ordinary land. */
  capturedFraction(cell: number): number {
    const { buffers, sewers } = this.drainage.landscape;
    const buffer = bufferOutletAt(buffers, cell);
    if (buffer > 0) return buffers!.list[buffer - 1].trappingPercent / 100;
    return sewers !== undefined && sewers[cell] > 0 ? sewers[cell] : -1;
  }

  /** WaTEM/SEDEM 5 loses what passes a sewer, and books the cell as ordinary land as well. */
  isLeakingSewer(cell: number): boolean {
    const { compatible, sewers, buffers } = this.drainage.landscape;
    return compatible && sewers !== undefined && sewers[cell] > 0 && !bufferOutletAt(buffers, cell);
  }

  private carriedKg(cell: number): number {
    return Math.min(this.inflowKg[cell] + this.potential.supplyKg[cell], this.capacityKg(cell));
  }

  /** Of a land cell. */
  outflowKg(cell: number): number {
    const captured = this.capturedFraction(cell);
    return captured < 0 ? this.carriedKg(cell) : this.inflowKg[cell] * (1 - captured);
  }

  /** Of a land cell: negative is erosion, and positive deposition. */
  netKg(cell: number): number {
    const isOrdinary = this.capturedFraction(cell) < 0 || this.isLeakingSewer(cell);
    return isOrdinary ? this.inflowKg[cell] - this.carriedKg(cell) : 0;
  }

  /** Of a land cell. */
  capturedKg(cell: number): number {
    return this.inflowKg[cell] * Math.max(this.capturedFraction(cell), 0);
  }

  private route(): Budget {
    const { links, order, landscape } = this.drainage;
    const { cover, buffers, sewers } = landscape;
    const { supplyKg } = this.potential;
    const inflowKg = this.inflowKg.fill(0);
    const hasWorks = buffers !== undefined || sewers !== undefined;
    const rare = { toRiver: 0, toOutside: 0, inBuffers: 0, inSewers: 0, inSinks: 0 };
    let [erosion, deposition] = [0, 0];
    for (let i = 0; i < order.length; i++) {
      const cell = order[i];
      const inflow = inflowKg[cell];
      if (!isLand(cover[cell])) {
        rare[cover[cell] === COVER.river ? "toRiver" : "toOutside"] += inflow;
        continue;
      }
      let outflow = Math.min(inflow + supplyKg[cell], this.capacityKg(cell));
      let net = inflow - outflow;
      const captures = hasWorks && this.capturedFraction(cell) >= 0;
      if (captures) {
        rare[bufferOutletAt(buffers, cell) ? "inBuffers" : "inSewers"] += this.capturedKg(cell);
        outflow = this.isLeakingSewer(cell) ? 0 : this.outflowKg(cell);
        net = this.netKg(cell);
      }
      if (net < 0) erosion += net;
      else deposition += net;
      if (links.hasAny(cell)) links.spread(cell, outflow, inflowKg);
      else rare.inSinks += outflow;
    }
    return { erosion, deposition, ...rare };
  }

  /** Notes the cells at which WaTEM/SEDEM 5 would have done otherwise. */
  noteCorrections(): void {
    const { landscape, touched } = this.drainage;
    const { cover, dams, ditches, sewers } = landscape;
    if (!dams && !sewers) return;
    for (let cell = 0; cell < cover.length; cell++) {
      const isDam = dams?.[cell] && !ditches?.[cell];
      if (isDam && this.ktc.map && this.capacityKg(cell) > 0) touched.damKtc++;
      if (sewers?.[cell] && !bufferOutletAt(landscape.buffers, cell)) touched.sewerBypass++;
    }
  }
}
