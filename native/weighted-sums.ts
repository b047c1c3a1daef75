import { kernel } from "./addon.ts";

/** Adds to each of `sums` the weighted sum of values that start at its place and lie `step` apart. */
export const addWeighted = kernel<{
  sums: Float64Array;
  /** Exactly as many as the last sum reaches. */
  values: Float64Array;
  weights: Float64Array;
  step: number;
}>("addWeighted");
