import { medianCells } from "../../../native/moving-windows.ts";
import type { Raster } from "./grid.ts";

/** The median in a square of `kernel` cells. Empty cells are left out, and stay empty. */
export function medianFiltered(raster: Raster, kernel: number): Raster {
  const { columns, rows, values } = raster;
  const result = new Float64Array(values.length);
  medianCells({ columns, rows, values, result, halfWidth: (kernel - 1) / 2 });
  return { ...raster, values: result };
}
