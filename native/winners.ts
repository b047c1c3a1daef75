import { kernel } from "./addon.ts";

/** The first point at each position, the lowest or highest in each cell, or the most central in each cube. */
export const WINNER_RULES = ["first", "lowest", "highest", "voxel"] as const;

/** Fills in `winners` with 1 or NaN. A later point must be better by more than `epsilon`. */
export const findWinners = kernel<{
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  /** A place in `WINNER_RULES`. */
  rule: number;
  cellSize: number;
  zFactor: number;
  epsilon: number;
  winners: Float64Array;
}>("findWinners");
