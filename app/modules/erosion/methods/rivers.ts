// The loads of river segments and outlets. Sediment is not routed within the river: it is summed.
import { COVER } from "../cover.ts";
import type { Drainage } from "./drainage.ts";
import { NO_CELL } from "../model.ts";

export interface RiverLoads {
  outletsKg: number[];
  segmentsKg?: number[];
  /** With river routing: each segment with all upstream of it, and the same for each river cell. */
  cumulativeSegmentsKg?: number[];
  cumulativeKg?: Float64Array;
}

/** The cell with the highest score; of equal ones, the first in raster order. */
function best(cells: Int32Array, scoreOf: (cell: number) => number): number {
  let found = NO_CELL;
  let highest = -Infinity;
  for (let i = 0; i < cells.length; i++) {
    const score = scoreOf(cells[i]);
    if (score > highest || (score === highest && cells[i] < found)) {
      found = cells[i];
      highest = score;
    }
  }
  return found;
}

function largestInDomain(area: Float64Array, cover: Int32Array): number {
  let found = cover.findIndex((code) => code !== COVER.outside);
  for (let cell = found; cell < area.length; cell++) {
    if (area[cell] > area[found] && cover[cell] !== COVER.outside) found = cell;
  }
  return found;
}

export class Rivers {
  /** Upstream first. */
  readonly cells: Int32Array;
  /** The cell of outlet 1, 2 and so on. */
  readonly outlets: number[];
  private cumulativeKg: Float64Array | undefined;

  constructor(private readonly drainage: Drainage) {
    const { order, landscape } = drainage;
    const { cover } = landscape;
    const cells: number[] = [];
    for (let i = 0; i < order.length; i++) {
      if (cover[order[i]] === COVER.river) cells.push(order[i]);
    }
    this.cells = Int32Array.from(cells);
    this.outlets = landscape.manualOutlets ?? [this.automaticOutlet(landscape.compatible)];
  }

  private automaticOutlet(compatible: boolean): number {
    const { area, landscape } = this.drainage;
    const { riverNetwork, elevation, cover } = landscape;
    if (this.cells.length > 0) {
      if (riverNetwork) return best(this.cells, (cell) => area[cell]);
      if (!compatible) return best(this.cells, (cell) => -elevation[cell]);
    }
    return largestInDomain(area, cover);
  }

  private accumulate(inflowKg: Float64Array): Float64Array {
    const { links, landscape } = this.drainage;
    const cumulative = (this.cumulativeKg ??= new Float64Array(inflowKg.length));
    for (const cell of this.cells) cumulative[cell] = inflowKg[cell];
    for (const cell of this.cells) {
      const target = links.target(cell, 0);
      if (landscape.cover[target] === COVER.river) cumulative[target] += cumulative[cell];
    }
    return cumulative;
  }

  /** Without `cumulativeKg`, an outlet on the river has the load of all river cells not below it. */
  private outletLoad(outlet: number, inflowKg: Float64Array, cumulativeKg?: Float64Array): number {
    const { cover, elevation } = this.drainage.landscape;
    if (outlet === NO_CELL) return 0;
    if (cover[outlet] !== COVER.river) return inflowKg[outlet];
    if (cumulativeKg) return cumulativeKg[outlet];
    let load = 0;
    for (const cell of this.cells) if (elevation[cell] >= elevation[outlet]) load += inflowKg[cell];
    return load;
  }

  /** `cumulativeKg` holds until the next call. */
  loads(inflowKg: Float64Array): RiverLoads {
    const { segments, riverNetwork, compatible } = this.drainage.landscape;
    const cumulativeKg = riverNetwork && this.accumulate(inflowKg);
    const outletsKg = this.outlets.map((outlet) =>
      this.outletLoad(outlet, inflowKg, compatible ? undefined : cumulativeKg),
    );
    if (!segments) return { outletsKg };

    const segmentsKg = new Array<number>(segments.count).fill(0);
    for (const cell of this.cells) {
      if (segments.numbers[cell] > 0) segmentsKg[segments.numbers[cell] - 1] += inflowKg[cell];
    }
    if (!riverNetwork) return { outletsKg, segmentsKg };

    const cumulativeSegmentsKg = [...segmentsKg];
    for (const { segment, upstream, proportion } of riverNetwork.upstream) {
      cumulativeSegmentsKg[segment - 1] += proportion * segmentsKg[upstream - 1];
    }
    return { outletsKg, segmentsKg, cumulativeSegmentsKg, cumulativeKg };
  }

  /** Notes the outlets to which WaTEM/SEDEM 5 would have given another place or load. */
  noteCorrections(inflowKg: Float64Array, { outletsKg }: RiverLoads): void {
    const { landscape, touched } = this.drainage;
    const originals = landscape.manualOutlets ?? [this.automaticOutlet(true)];
    touched.outletLoad = originals.filter(
      (outlet, i) =>
        outlet !== this.outlets[i] ||
        Math.abs(this.outletLoad(outlet, inflowKg) - outletsKg[i]) > 1e-9 * outletsKg[i],
    ).length;
  }
}
