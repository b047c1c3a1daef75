// The topographic factor of the RUSLE in two dimensions (Desmet & Govers 1996).
import { isLand } from "./cover.ts";
import type { Landscape } from "./model.ts";
import { flowWidth, type Terrain } from "./terrain.ts";

const UNIT_PLOT_LENGTH_M = 22.13;

/** For a base of 0 or more. It takes under half the time of `**`, which decides a large run's. */
export function power(base: number, exponent: number): number {
  if (base === 0) return exponent === 0 ? 1 : 0;
  return Math.exp(exponent * Math.log(base));
}

/** Van Oost et al. (2003). */
function exponentByArea(areaM2: number): number {
  return Math.min(0.3 + power(areaM2 / 10_000, 0.8), 0.72);
}

/** McCool et al. (1989), from the ratio of rill to interrill erosion. */
function exponentBySlope(sine: number): number {
  const beta = sine / 0.0896 / (3 * power(sine, 0.8) + 0.56);
  return beta / (1 + beta);
}

/**
 * ((A + D²)^(m+1) − A^(m+1)) / (D^(m+2) x^m 22.13^m), with the powers of m gathered.
 *
 * Desmet and Govers put the area at the cell's inlet for A. WaTEM/SEDEM puts the area that holds
 * the cell already, and every published ktc was fitted so.
 */
export function lengthFactor(areaM2: number, cellSize: number, width: number, m: number): number {
  const cells = areaM2 / (cellSize * cellSize);
  const plots = cellSize / (width * UNIT_PLOT_LENGTH_M);
  return (cells + 1) * power((cells + 1) * plots, m) - cells * power(cells * plots, m);
}

/** Nearing (1997). */
function steepnessByNearing(sine: number): number {
  return -1.5 + 17 / (1 + Math.exp(2.3 - 6.1 * sine));
}

/** McCool et al. (1987). */
function steepnessByMcCool(sine: number, gradient: number): number {
  return gradient < 0.09 ? 10.8 * sine + 0.03 : 16.8 * sine - 0.5;
}

/** LS on land, and 0 elsewhere. */
export function lsFactor(landscape: Landscape, terrain: Terrain, area: Float64Array): Float32Array {
  const { cover, cellSize, lsCorrection } = landscape;
  const byArea = landscape.lModel === "Desmet1996_Vanoost2003";
  const byNearing = landscape.sModel === "Nearing1997";
  const ls = new Float32Array(cover.length);
  for (let cell = 0; cell < cover.length; cell++) {
    if (!isLand(cover[cell])) continue;
    const gradient = terrain.gradient[cell];
    const sine = gradient / Math.sqrt(1 + gradient * gradient);
    const m = byArea ? exponentByArea(area[cell]) : exponentBySlope(sine);
    const length = lengthFactor(area[cell], cellSize, flowWidth(terrain.aspect[cell]), m);
    const steepness = byNearing ? steepnessByNearing(sine) : steepnessByMcCool(sine, gradient);
    ls[cell] = (length * steepness) / lsCorrection;
  }
  return ls;
}
