import { kernel } from "./addon.ts";

/** Replaces NaN by `noData`, and widens `range`, the least and the greatest, to hold the others. */
export const markGaps = kernel<{ cells: Float32Array; noData: number; range: Float64Array }>(
  "markGaps",
);
