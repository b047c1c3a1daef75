import { kernel } from "./addon.ts";

interface Cells {
  columns: number;
  rows: number;
  values: Float64Array;
  /** Filled in. */
  result: Float64Array;
}

/**
 * Replaces the values by the least in each cell's window, and then by the greatest of those. At j
 * rows from its middle the window reaches `halfWidths[j]` cells to each side. No cell may be empty.
 */
export const openCells = kernel<
  Omit<Cells, "result"> & {
    halfWidths: Uint32Array;
    scratch: Float64Array;
    /** Cells that are lowered by more than this are marked with 1 in `flagged`. */
    limit: number;
    flagged: Uint8Array;
  }
>("openCells");

/** The median in a square window. Empty cells are left out, and stay empty. */
export const medianCells = kernel<Cells & { halfWidth: number }>("medianCells");

/** Empty cells take the mean of the nearest values, if those lie within `reach` cells. */
export const fillCells = kernel<Cells & { reach: number }>("fillCells");
