import { kernel } from "./addon.ts";

export interface StrictWarpArguments {
  source: Float64Array;
  sourceColumns: number;
  /** Filled in. */
  target: Float64Array;
  targetColumns: number;
  /** [a, b, c, d, e, f]: sample (i, j) comes from the source's ai + bj + c, di + ej + f. */
  indices: Float64Array;
  nearest: boolean;
}

/** `strictIndexSampler` of `app/math/sampling.ts`, for a whole grid and on all cores. */
export const strictWarpKernel = kernel<StrictWarpArguments>("strictWarp");
