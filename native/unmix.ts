import { kernel } from "./addon.ts";

export interface UnmixArguments {
  tracers: number;
  /** The number of samples in each source, and a row of tracers for each of them. */
  counts: Uint32Array;
  samples: Float64Array;
  /** A row of tracers for each target, and the diagonal of its W. */
  targets: Float64Array;
  weights: Float64Array;
  sumToOne: boolean;
  bounded: boolean;
  /** The combinations of source samples to solve, each with every target. The last source turns fastest. */
  first: number;
  count: number;
  /** Keeps the infeasible solutions too, and gives NaN for the singular ones. */
  keepAll: boolean;
  /** Filled in: the number of each kept combination, targets included. */
  positions: Uint32Array;
  /** Filled in: for each source in turn, as many places as `positions` has. */
  shares: Float64Array;
}

export const unmixKernel = kernel<UnmixArguments, { kept: number; singular: number }>("unmix");
