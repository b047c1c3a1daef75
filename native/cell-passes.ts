// The passes over all cells that every raster tool makes, whatever its method.
import { kernel } from "./addon.ts";

export type Floats = Float32Array | Float64Array;

export const isFloats = (values: ArrayLike<number>): values is Floats =>
  values instanceof Float64Array || values instanceof Float32Array;

/** Fills in the count, least, greatest, mean and sum of squared deviations of what is not NaN. */
export const blockMoments = kernel<{ values: Floats; moments: Float64Array }>("blockMoments");

/** Widens `range`, the least and the greatest, to hold the finite values. */
export const finiteRange = kernel<{ values: Floats; range: Float64Array }>("finiteRange");

/** Counts each value in the bin `floor(value × binsPerUnit) - firstBin`, where there is one. */
export const countInBins = kernel<{
  values: Floats;
  binsPerUnit: number;
  firstBin: number;
  counts: Float64Array;
}>("countInBins");

/** Copies `values` to `cells`, which may be the same array, with NaN for `noData` and infinities. */
export const widenCells = kernel<{ values: Floats; noData: number; cells: Float64Array }>(
  "widenCells",
);

/** Replaces NaN by `noData`, and widens `range`, the least and the greatest, to hold the others. */
export const markGaps = kernel<{ cells: Float32Array; noData: number; range: Float64Array }>(
  "markGaps",
);
