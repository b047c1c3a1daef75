import { kernel } from "./addon.ts";

export interface PosteriorArguments {
  /** How many each problem has. */
  sources: Uint32Array;
  tracers: Uint32Array;
  /**
   * For each problem in turn: the scale of τ's prior, α, the measurements' variances, the sources'
   * means, their concentrations, and the lower triangles of their V by rows. Tracers are measured
   * from the target, in units of √D.
   */
  models: Float64Array;
  /** The number of the first problem, for seeding. */
  first: number;
  seed: number;
  ess: number;
  maxDraws: number;
}

export interface PosteriorArrays {
  /** By source, then by chain, then by draw. */
  shares: Float64Array;
  rhat: Float64Array;
  ess: Float64Array;
  converged: boolean;
  residual: number;
  pValue: number;
  /** The mean of μ − y, in units of √D. */
  misfit: Float64Array;
  probability: Float64Array;
}

export const samplePosteriorsKernel = kernel<PosteriorArguments, PosteriorArrays[]>(
  "samplePosteriors",
);

/** For four chains of one quantity, one after another. */
export const convergenceKernel = kernel<{ draws: Float64Array }, { rhat: number; ess: number }>(
  "chainConvergence",
);
