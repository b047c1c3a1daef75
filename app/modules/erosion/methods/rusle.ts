// What each cell can supply (the RUSLE) and carry, before any sediment is routed.
import { transportFactorKernel } from "../../../../native/erosion.ts";
import { largeArray } from "../../../../native/memory.ts";
import { isLand } from "../cover.ts";
import type { Drainage } from "./drainage.ts";
import { bufferOutletAt, type Soil } from "../model.ts";

/** Both are 0 off the land and on buffer outlets. Neither depends on ktc. */
export interface Potential {
  /** Gross erosion of the whole cell. */
  supplyKg: Float32Array;
  /** The transport capacity for a ktc of 1 m. */
  unitCapacityKg: Float32Array;
}

const DAM_C = 0.01;
const M2_PER_HECTARE = 10_000;

export function erosionPotential(drainage: Drainage, soil: Soil): Potential {
  const { landscape, gradient, flowWidth, area, ls } = drainage;
  const { cover, cellSize, buffers, ditches, dams } = landscape;
  const { r, k, c, p } = soil;
  const supplyKg = largeArray(Float32Array, cover.length);
  const unitCapacityKg = largeArray(Float32Array, cover.length);
  const byVanOost = soil.capacityModel === "VanOost2000";
  transportFactorKernel({ cover, gradient, area, ls, byVanOost, factor: unitCapacityKg });
  for (let cell = 0; cell < cover.length; cell++) {
    if (!isLand(cover[cell])) continue;
    const rk = ((typeof r === "number" ? r : r[cell]) / M2_PER_HECTARE) * k[cell];
    const cp = ditches?.[cell] ? 0 : dams?.[cell] ? DAM_C : c[cell] * p[cell];
    const erosionKgM2 = rk * ls[cell] * cp;
    const transport = rk * unitCapacityKg[cell];
    supplyKg[cell] = erosionKgM2 * cellSize * cellSize;
    unitCapacityKg[cell] = (transport < 0 ? erosionKgM2 : transport) * cellSize * flowWidth[cell];
  }
  for (const { outlet } of buffers?.list ?? []) {
    if (bufferOutletAt(buffers, outlet)) supplyKg[outlet] = unitCapacityKg[outlet] = 0;
  }
  return { supplyKg, unitCapacityKg };
}
