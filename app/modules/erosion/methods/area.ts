// Upstream area, as reduced by the cover that runoff comes from and crosses (Van Oost et al. 2000).
import { largeArray } from "../../../../native/memory.ts";
import type { Touched } from "./corrections.ts";
import { byCover, COVER, coverIndex } from "../cover.ts";
import { bufferOutletAt, NO_CELL, type Landscape } from "../model.ts";
import type { Routing } from "../routing/index.ts";

/** The part of a cell's own area that gives no runoff. */
export function trappingPercentOf({ trappingPercent }: Landscape, code: number): number {
  if (code > 0) return trappingPercent.cropland;
  if (code === COVER.forest) return trappingPercent.forest;
  return code === COVER.pasture || code === COVER.strip ? trappingPercent.pasture : 0;
}

/** The fraction that a buffer or sewer cell passes on, whatever its target. Else -1. */
function passedByWorks({ buffers, sewers }: Landscape, cell: number): number {
  if (buffers !== undefined && buffers.numbers[cell] > 0) {
    const outletOf = buffers.reduceArea ? bufferOutletAt(buffers, cell) : 0;
    return outletOf > 0 ? 1 - buffers.list[outletOf - 1].trappingPercent / 100 : 1;
  }
  return sewers !== undefined && sewers[cell] > 0 ? 1 - sewers[cell] : -1;
}

/** The fraction that crosses a border into this cover. */
function passedInto({ connectivityPercent }: Landscape, code: number): number {
  if (code > 0) return connectivityPercent.cropland / 100;
  if (code === COVER.forest || code === COVER.pasture) return connectivityPercent.forest / 100;
  if (code === COVER.strip) return connectivityPercent.strips / 100;
  return code === COVER.river || code === COVER.road ? 1 : 0;
}

/** In m², the cell itself included. */
export function upstreamArea(
  landscape: Landscape,
  { links, order }: Routing,
  touched: Touched,
): Float64Array {
  const { cover, cellSize, buffers, compatible } = landscape;
  const area = largeArray(Float64Array, cover.length);

  /** The fraction of a cell's area that crosses a border by a link with this share. */
  function passedOver(cell: number, target: number, share: number): number {
    const passed = passedInto(landscape, cover[target]);
    if (cover[target] !== COVER.strip) return share * passed;
    if (buffers?.numbers[target] && links.isSplit(cell)) return share;
    if (share < 1 && passed > 0) touched.stripArea++;
    return compatible ? passed : share * passed;
  }

  const { targets, firstShares } = links;
  const ownM2 = byCover((code) => cellSize ** 2 * (1 - trappingPercentOf(landscape, code) / 100));
  const hasWorks = buffers !== undefined || landscape.sewers !== undefined;
  for (let i = 0; i < order.length; i++) {
    const cell = order[i];
    const code = cover[cell];
    if (code === COVER.outside) continue;
    const m2 = (area[cell] += ownM2[coverIndex(code)]);
    const byWorks = hasWorks ? passedByWorks(landscape, cell) : -1;
    for (let slot = 0; slot < 2; slot++) {
      const target = targets[2 * cell + slot];
      if (target === NO_CELL) continue;
      const share = slot === 0 ? firstShares[cell] : 1 - firstShares[cell];
      if (byWorks >= 0) area[target] += m2 * share * byWorks;
      else area[target] += m2 * (cover[target] === code ? share : passedOver(cell, target, share));
    }
  }
  return area;
}
