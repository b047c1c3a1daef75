// Looking for a target in ever wider rings. Ring w is the cells at Chebyshev distance w.
import { COVER } from "../cover.ts";
import { NO_CELL, type Landscape } from "../model.ts";

export class RingSearch {
  private readonly ring: Int32Array;
  /** Beyond it no cell has a ring on the grid. */
  private readonly widest: number;

  constructor(private readonly landscape: Landscape) {
    const { columns, rows } = landscape.grid;
    this.ring = new Int32Array(2 * (columns + rows));
    this.widest = Math.max(columns, rows) - 1;
  }

  /** Puts a ring's cells into `ring` in raster order, and gives their number. */
  private walk(cell: number, width: number): number {
    const { columns, rows } = this.landscape.grid;
    const { ring } = this;
    const column = cell % columns;
    const row = (cell - column) / columns;
    const left = column - width;
    const right = column + width;
    let count = 0;
    for (let r = Math.max(row - width, 0); r <= Math.min(row + width, rows - 1); r++) {
      if (r === row - width || r === row + width) {
        const last = Math.min(right, columns - 1);
        for (let c = Math.max(left, 0); c <= last; c++) ring[count++] = r * columns + c;
      } else {
        if (left >= 0) ring[count++] = r * columns + left;
        if (right < columns) ring[count++] = r * columns + right;
      }
    }
    return count;
  }

  /** The lowest accepted cell of the nearest ring that holds one, up to ring `reach`. */
  nearest(cell: number, reach: number, accepts: (candidate: number) => boolean): number {
    const { elevation: z } = this.landscape;
    let best = NO_CELL;
    for (let width = 1; best === NO_CELL && width <= Math.min(reach, this.widest); width++) {
      const count = this.walk(cell, width);
      for (let i = 0; i < count; i++) {
        const candidate = this.ring[i];
        if (accepts(candidate) && (best === NO_CELL || z[candidate] < z[best])) best = candidate;
      }
    }
    return best;
  }

  /** The way out of a pit or of a field's lowest corner, or `NO_CELL` for a sink. */
  escape(cell: number): number {
    const reach = Math.min(this.landscape.maxKernel - 1, this.widest);
    let target = NO_CELL;
    for (let width = 1; target === NO_CELL && width <= reach; width++) {
      target = this.bestInRing(cell, this.walk(cell, width));
    }
    return target;
  }

  /**
   * The lowest lower cell of the same cover. Failing that, the lowest of the lower cells and river
   * cells, where a river cell, once it is the best, yields only to a lower river cell.
   */
  private bestInRing(cell: number, count: number): number {
    const { elevation: z, cover } = this.landscape;
    let own = NO_CELL;
    let other = NO_CELL;
    for (let i = 0; i < count; i++) {
      const candidate = this.ring[i];
      const isLower = z[candidate] < z[cell];
      const isRiver = cover[candidate] === COVER.river;
      if (!isLower && !isRiver) continue;
      if (cover[candidate] === cover[cell]) {
        if (own === NO_CELL || z[candidate] < z[own]) own = candidate;
      } else if (other === NO_CELL) {
        other = candidate;
      } else if (z[candidate] < z[other] && (isRiver || cover[other] !== COVER.river)) {
        other = candidate;
      }
    }
    return own === NO_CELL ? other : own;
  }
}
