import { kernel } from "./addon.ts";

/** Fills NaN cells in place, and gives their number. A link to the next row weighs `vertical`. */
export const solveLaplace = kernel<
  {
    columns: number;
    rows: number;
    values: Float64Array;
    only?: Uint8Array;
    vertical: number;
    tolerance: number;
  },
  number
>("solveLaplace");
