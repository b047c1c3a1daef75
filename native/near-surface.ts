import { kernel } from "./addon.ts";

/**
 * Marks with 1 the points that have a cell and lie within `threshold + scaler * steepness` of a
 * surface on a north-up grid. The surface and its steepness are sampled bilinearly.
 */
export const markNearSurface = kernel<{
  columns: number;
  rows: number;
  left: number;
  top: number;
  cellSize: number;
  /** The cell size in height units. */
  cellRun: number;
  values: Float64Array;
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  cells: Int32Array;
  threshold: number;
  scaler: number;
  /** Filled in. */
  near: Uint8Array;
}>("markNearSurface");
