// What each cell can supply (the RUSLE) and carry, before any sediment is routed.
import { isLand } from "./cover.ts";
import type { Drainage } from "./drainage.ts";
import { power } from "./ls.ts";
import { bufferOutletAt, type Soil } from "./model.ts";
import { flowWidth } from "./terrain.ts";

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
  const { landscape, gradient, aspect, area, ls } = drainage;
  const { cover, cellSize, buffers, ditches, dams } = landscape;
  const { r, k, c, p } = soil;
  const byVanOost = soil.capacityModel === "VanOost2000";
  const supplyKg = new Float32Array(cover.length);
  const unitCapacityKg = new Float32Array(cover.length);
  for (let cell = 0; cell < cover.length; cell++) {
    if (!isLand(cover[cell]) || bufferOutletAt(buffers, cell) > 0) continue;
    const rk = ((typeof r === "number" ? r : r[cell]) / M2_PER_HECTARE) * k[cell];
    const cp = ditches?.[cell] ? 0 : dams?.[cell] ? DAM_C : c[cell] * p[cell];
    const erosionKgM2 = rk * ls[cell] * cp;
    // Van Oost et al. (2000) take off the interrill part; Verstraeten et al. (2007) use stream power.
    const transport = byVanOost
      ? rk * (ls[cell] - 4.116 * power(gradient[cell], 0.8))
      : rk * power(area[cell] * Math.atan(gradient[cell]), 1.4);
    supplyKg[cell] = erosionKgM2 * cellSize * cellSize;
    unitCapacityKg[cell] =
      (transport < 0 ? erosionKgM2 : transport) * cellSize * flowWidth(aspect[cell]);
  }
  return { supplyKg, unitCapacityKg };
}
