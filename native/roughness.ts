import { kernel, type WithProgress } from "./addon.ts";

/** The kernel takes a trend by its place in this list. */
export const TRENDS = ["mean", "ols", "robust", "orthogonal", "savitzky-golay"] as const;

/** What it gives for each window, in order. The centroid is about the window's centre. */
export const WINDOW_STATISTICS = [
  ...["centroidX", "centroidY", "zMean", "zMin", "zMax"],
  ...["sigma", "skewness", "kurtosis", "gradientX", "gradientY"],
] as const;

/** The points of many windows, one window after another and each about its own centre. */
export interface WindowPoints {
  x: Float64Array;
  y: Float64Array;
  /** Where each window's points start, and where the last ones end. */
  starts: Uint32Array;
  /** The nodes of each window's grid, and their spacing. */
  columns: Uint32Array;
  rows: Uint32Array;
  resolution: number;
}

export interface DetrendArguments extends WindowPoints {
  z: Float64Array;
  trend: number;
  /** Of the Savitzky-Golay block, in cells to each side, and its polynomial. */
  reach: number;
  order: number;
  /** Filled in. */
  residuals: Float64Array;
  statistics: Float64Array;
}

export interface GridWindowsArguments extends WindowPoints {
  residuals: Float64Array;
  /** Of points that are equally near a node, the lowest in rank wins. */
  ranks: Uint32Array;
  /** The windows to grid, which all have so many `nodes`. */
  chosen: Uint32Array;
  nodes: number;
  maxGap: number;
  /** Filled in, by rows from the south, with NaN at empty nodes. */
  grids: Float64Array;
}

interface Points extends WithProgress {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
}

export interface PointRoughnessArguments extends Points {
  radius: number;
  up: Float64Array;
  /** Filled in. */
  neighbours: Uint32Array;
  distance: Float64Array;
  sigma: Float64Array;
}

export interface VariogramArguments extends Points {
  lag: number;
  lags: number;
  /** In degrees. A tolerance of 90 takes every direction. */
  azimuth: number;
  tolerance: number;
  /** Zeros, to which classes 0 to `lags` each add their pairs, distances and squared differences. */
  sums: Float64Array;
}

export const detrendKernel = kernel<DetrendArguments>("detrendWindows");
export const gridWindowsKernel = kernel<GridWindowsArguments>("gridWindows");
export const pointRoughnessKernel = kernel<PointRoughnessArguments>("pointRoughness");
export const variogramKernel = kernel<VariogramArguments>("variogram");
