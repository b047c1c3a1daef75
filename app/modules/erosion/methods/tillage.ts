// Tillage erosion (Van Oost et al. 2000). Soil moves one link downslope and does not accumulate.
import type { Drainage } from "./drainage.ts";
import { C_TOLERANCE } from "./sediment.ts";

export interface Tillage {
  inKg: Float64Array;
  outKg: Float64Array;
  /** On fields. Erosion is negative. */
  erosionKg: number;
  depositionKg: number;
}

/** The tillage coefficient in kg m⁻¹ yr⁻¹: `tilled`, except where a low C shows a permanent cover. */
export function makeKtil(c: Float32Array, tilled: number, threshold: number): Float32Array {
  return c.map((value) => (value <= threshold + C_TOLERANCE ? 0 : tilled));
}

export function tillageErosion(drainage: Drainage, ktil: Float32Array): Tillage {
  const { links, gradient, flowWidth } = drainage;
  const { cover, cellSize } = drainage.landscape;
  const inKg = new Float64Array(cover.length);
  const outKg = new Float64Array(cover.length);
  for (let cell = 0; cell < cover.length; cell++) {
    if (cover[cell] <= 0) continue;
    outKg[cell] = ktil[cell] * gradient[cell] * cellSize * flowWidth[cell];
    links.spread(cell, outKg[cell], inKg);
  }
  let erosionKg = 0;
  let depositionKg = 0;
  for (let cell = 0; cell < cover.length; cell++) {
    if (cover[cell] <= 0) continue;
    erosionKg += Math.min(inKg[cell] - outKg[cell], 0);
    depositionKg += Math.max(inKg[cell] - outKg[cell], 0);
  }
  return { inKg, outKg, erosionKg, depositionKg };
}
