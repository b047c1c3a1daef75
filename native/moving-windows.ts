import { kernel } from "./addon.ts";

interface Cells {
  columns: number;
  rows: number;
  values: Float64Array;
  /** Filled in. */
  result: Float64Array;
}

/**
 * The least value in each cell's window, and then the greatest of those. At j rows from its middle
 * the window reaches `halfWidths[j]` cells to each side. No cell may be empty. Cells that are lowered
 * by more than `limit` are marked with 1 in `flagged`.
 */
export const openCells = kernel<
  Cells & { halfWidths: Uint32Array; scratch: Float64Array; limit: number; flagged: Uint8Array }
>("openCells");

/** The median in a square window. Empty cells are left out, and stay empty. */
export const medianCells = kernel<Cells & { halfWidth: number }>("medianCells");

/** Empty cells take the mean of the nearest values, if those lie within `reach` cells. */
export const fillCells = kernel<Cells & { reach: number }>("fillCells");
