// Runoff in time steps: every cell is a store that empties along its links at a fixed speed.
import { COVER } from "../cover.ts";
import type { Drainage } from "../methods/drainage.ts";
import { bufferOutletAt, distanceBetween, NO_CELL } from "../model.ts";
import { basinOutflow } from "./basin.ts";
import { OVERLAND_VELOCITY, type Storm } from "./storm.ts";

/** A store that has dwindled to this is left alone: smaller numbers slow the processor down. */
const LEAST_VOLUME = 1e-200;

/** All volumes are in m³. */
export class Runoff {
  /** What each cell yields over the whole storm. */
  readonly generated: Float64Array;
  /** All that has come to each cell while it was saturated. */
  readonly total: Float64Array;
  /** By buffer: what has gone over the dam. */
  readonly spilled: number[];
  intoSewers = 0;
  /** By outlet and by segment: what they have received since the caller last set these to 0. */
  readonly atOutlets: Float64Array;
  readonly atSegments: Float64Array;

  /** Those that take part, in raster order, which is the order of their data in memory. */
  private readonly cells: Int32Array;
  private readonly feedsSegment: Uint8Array;
  private readonly stored: Float64Array;
  private readonly arriving: Float64Array;
  /** For each cell's two slots: the fraction of its store that leaves in a step. */
  private readonly rates: Float64Array;
  private readonly generatedInSegments: Float64Array;

  constructor(
    private readonly drainage: Drainage,
    private readonly storm: Storm,
    private readonly outlets: number[],
    excessMm: Float64Array,
  ) {
    const { cellSize, segments } = drainage.landscape;
    const m3PerMm = (cellSize * cellSize) / 1000;
    const { targets } = drainage.links;
    this.cells = drainage.order.toSorted();
    this.feedsSegment = new Uint8Array(excessMm.length);
    targets.forEach((target, link) => {
      if (target !== NO_CELL && segments?.numbers[target]) this.feedsSegment[link >> 1] = 1;
    });
    this.generated = excessMm.map((mm) => Math.max(mm, 0) * m3PerMm);
    this.stored = excessMm.map((mm) => Math.min(mm, 0) * m3PerMm);
    this.total = new Float64Array(excessMm.length);
    this.arriving = new Float64Array(excessMm.length);
    this.rates = this.emptyingRates();
    this.spilled = storm.basins.map(() => 0);
    this.atOutlets = new Float64Array(outlets.length);
    this.atSegments = new Float64Array(segments?.count ?? 0);
    this.generatedInSegments = this.atSegments.slice();
    segments?.numbers.forEach((number, cell) => {
      if (number > 0) this.generatedInSegments[number - 1] += this.generated[cell];
    });
  }

  private emptyingRates(): Float64Array {
    const { landscape, links, order } = this.drainage;
    const rates = new Float64Array(2 * links.cells);
    for (const cell of order) {
      // A basin's outlet follows its own law.
      if (bufferOutletAt(landscape.buffers, cell) > 0) continue;
      const isRiver = landscape.cover[cell] === COVER.river;
      const reach =
        (isRiver ? this.storm.streamVelocity : OVERLAND_VELOCITY) * this.storm.stepSeconds;
      for (let slot = 0; slot < 2; slot++) {
        const target = links.target(cell, slot);
        if (target === NO_CELL) continue;
        const fraction = Math.min(1, reach / distanceBetween(landscape, cell, target));
        rates[2 * cell + slot] = links.share(cell, slot) * fraction;
      }
    }
    return rates;
  }

  /** One step, in which this fraction of the storm's rain falls. */
  advance(rainFraction: number): void {
    this.releaseCells(rainFraction);
    this.releaseBasins();
    this.outlets.forEach((cell, i) => {
      if (cell === NO_CELL) return;
      this.atOutlets[i] += this.generated[cell] * rainFraction + this.arriving[cell];
    });
    this.generatedInSegments.forEach((volume, i) => (this.atSegments[i] += volume * rainFraction));
    this.receive(rainFraction);
  }

  private releaseCells(rainFraction: number): void {
    const { links, landscape } = this.drainage;
    const { stored, generated, rates, arriving, cells } = this;
    const { targets } = links;
    const { sewers } = landscape;
    const sewerExit = this.storm.sewerExitPercent / 100;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const volume = (stored[cell] += generated[cell] * rainFraction);
      if (volume <= LEAST_VOLUME) continue;
      const first = volume * rates[2 * cell];
      const second = volume * rates[2 * cell + 1];
      stored[cell] = volume - first - second;
      const lost = sewers === undefined ? 0 : sewers[cell] * sewerExit;
      if (lost > 0) this.intoSewers += (first + second) * lost;
      if (this.feedsSegment[cell]) {
        if (first > 0) this.send(cell, targets[2 * cell], first * (1 - lost));
        if (second > 0) this.send(cell, targets[2 * cell + 1], second * (1 - lost));
        continue;
      }
      if (first > 0) arriving[targets[2 * cell]] += first * (1 - lost);
      if (second > 0) arriving[targets[2 * cell + 1]] += second * (1 - lost);
    }
  }

  private releaseBasins(): void {
    const { links, landscape } = this.drainage;
    this.storm.basins.forEach((basin, i) => {
      const { outlet } = landscape.buffers!.list[i];
      if (!basin || !links.hasAny(outlet)) return;
      const { outflowM3, spillM3 } = basinOutflow(
        basin,
        this.stored[outlet],
        this.storm.stepSeconds,
      );
      this.stored[outlet] -= outflowM3;
      this.spilled[i] += spillM3;
      this.send(outlet, links.target(outlet, 0), outflowM3);
    });
  }

  private send(from: number, to: number, volume: number): void {
    this.arriving[to] += volume;
    const { segments } = this.drainage.landscape;
    if (segments !== undefined && segments.numbers[to] > 0 && segments.numbers[from] === 0) {
      this.atSegments[segments.numbers[to] - 1] += volume;
    }
  }

  /** Arrivals join the stores only now, so that the order of the cells does not matter. */
  private receive(rainFraction: number): void {
    const { stored, generated, arriving, total, cells } = this;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      stored[cell] += arriving[cell];
      if (stored[cell] >= 0) total[cell] += arriving[cell] + generated[cell] * rainFraction;
      arriving[cell] = 0;
    }
  }
}
