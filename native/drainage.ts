import { kernel } from "./addon.ts";

interface Terrain {
  columns: number;
  rows: number;
  heights: Float64Array;
  /** 1 on valid cells beside the border or beside no-data. */
  edges: Uint8Array;
}

type Repair = Terrain & {
  /** Filled in with the heights that have no depressions. */
  result: Float64Array;
};
export const fillTerrain = kernel<Repair>("fillDepressions");
export const breachTerrain = kernel<Repair>("breachDepressions");

/**
 * Fills in each cell's steepest lower neighbour, or `level` if none is lower. What it gives for an
 * edge cell or an empty one means nothing.
 */
export const findSteepestDescent = kernel<Terrain & { level: number; receivers: Int32Array }>(
  "findSteepestDescent",
);
