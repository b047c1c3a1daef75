import { kernel } from "./addon.ts";

/** Fills in `cells`, with -1 for a point that lies outside or whose `wanted` is 0. */
export const findCells = kernel<{
  x: Float64Array;
  y: Float64Array;
  wanted?: Uint8Array;
  columns: number;
  rows: number;
  left: number;
  top: number;
  cellSize: number;
  epsilon: number;
  cells: Int32Array;
}>("findCells");

/** Fills in `values` with each cell's least z, or its greatest if `sign` is -1, and else NaN. */
export const gatherLeast = kernel<{
  cells: Int32Array;
  z: Float64Array;
  chosen?: Uint8Array;
  sign: number;
  values: Float64Array;
}>("gatherLeast");

/** Moves the points in a rectangle to the front, puts their former places in `rows`, and counts them. */
export const keepWithin = kernel<
  Record<"west" | "south" | "east" | "north", number> & {
    x: Float64Array;
    y: Float64Array;
    excluded?: Uint8Array;
    rows: Uint32Array;
  },
  number
>("keepWithin");
