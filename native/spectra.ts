import { kernel } from "./addon.ts";

/** The numbers that the kernel gives for each grid, and for each of its rings, in their order. */
export const GRID_SUMMARY = [
  ...["coverage", "mean", "m0", "m1", "m2", "m3", "m4"],
  ...["mxx", "myy", "mxy"],
] as const;
export const RING_SUMS = ["cells", "frequency", "power", "frequencyPower"] as const;

export interface GridSpectraArguments {
  /** One grid after another, each by rows from the south. NaN is an empty node. */
  grids: Float64Array;
  taper: Float64Array;
  columns: number;
  rows: number;
  dx: number;
  dy: number;
  lastRing: number;
  /** A grid with less coverage is not transformed, and its `m0` is NaN. */
  minCoverage: number;
  /** Zeros, to which each grid's `GRID_SUMMARY` is added. */
  summaries: Float64Array;
  /** Zeros, to which the `RING_SUMS` of each grid's rings 0 to `lastRing` + 1 are added. */
  rings: Float64Array;
  /** Filled in for each grid's lag rings 0 to `lastRing`. */
  correlations?: Float64Array;
  /** Filled in with each grid's half plane: `rows` of floor(`columns` / 2) + 1 cells. */
  powers?: Float64Array;
}

export const gridSpectraKernel = kernel<GridSpectraArguments>("gridSpectra");

export const linePowersKernel = kernel<{
  lines: Float64Array;
  length: number;
  /** Filled in with |DFT|² of each line, for the terms 0 to floor(`length` / 2). */
  powers: Float64Array;
}>("linePowers");

export const convolveLinesKernel = kernel<{
  /** Two grids, which are both changed in place. */
  a: Float64Array;
  b: Float64Array;
  columns: number;
  rows: number;
  alongX: boolean;
  /** Of a symmetric filter, from its middle outwards. */
  weights: Float64Array;
}>("convolveLines");
