// The topographic factor of the RUSLE in two dimensions (Desmet & Govers 1996). Its formulas are in
// native/src/erosion/factors.cc.
import { lsFactorKernel } from "../../../../native/erosion.ts";
import { largeArray } from "../../../../native/memory.ts";
import type { Landscape } from "../model.ts";
import type { Terrain } from "./terrain.ts";

/** LS on land, and 0 elsewhere. */
export function lsFactor(landscape: Landscape, terrain: Terrain, area: Float64Array): Float32Array {
  const { cover, cellSize } = landscape;
  const ls = largeArray(Float32Array, cover.length);
  lsFactorKernel({
    ...terrain,
    cover,
    area,
    cellSize,
    correction: landscape.lsCorrection,
    exponentByArea: landscape.lModel === "Desmet1996_Vanoost2003",
    byNearing: landscape.sModel === "Nearing1997",
    ls,
  });
  return ls;
}
