// Draws from the posterior of a mixing model, with their diagnostics and predictive checks.
import { samplePosteriorsKernel, type PosteriorArrays } from "../../../../../native/bayes.ts";
import type { MixingModel } from "./model.ts";

const CHAINS = 4;
/** Enough to keep the cores busy, and few enough for their draws to fit in memory. */
const BATCH_PROBLEMS = 16;

export interface Problem {
  model: MixingModel;
  /** The target's tracers, in their own units. */
  target: readonly number[];
}

export interface SamplingOptions {
  /** The effective sample size wanted for every share, 1000 by default. */
  ess?: number;
  /** The most draws that a chain keeps, 10⁶ by default. */
  maxDraws?: number;
  /** A chain's draws depend on this, on its problem's place in the list and on its own number. */
  seed?: number;
  progress?: (fraction: number) => void;
}

export interface Posterior {
  /** By source: the draws of all chains, one chain after another. `chainsOf` parts them. */
  shares: Float64Array[];
  /** By source: the rank-normalised split R̂ of Vehtari et al. (2021). */
  rhat: number[];
  /** By source: the lesser of the bulk and the tail effective sample size. */
  ess: number[];
  /** Whether every share has R̂ ≤ 1.01 and the effective sample size that was wanted. */
  converged: boolean;
  /** The mean of τ. */
  residual: number;
  /** The mean chance that the model gives a sample further from μ than the target is. */
  pValue: number;
  /** By tracer: the mean of μ, in the tracer's own units. */
  predicted: number[];
  /** By tracer: the mean chance that the model gives less than the target has. */
  probability: number[];
}

/** One source's draws by chain, as views. */
export function chainsOf(draws: Float64Array): Float64Array[] {
  const length = draws.length / CHAINS;
  return Array.from({ length: CHAINS }, (_, c) => draws.subarray(c * length, (c + 1) * length));
}

/** A posterior for each problem. The models may differ in their sources and tracers. */
export function samplePosteriors(
  problems: readonly Problem[],
  options: SamplingOptions = {},
): Posterior[] {
  return [...eachPosterior(problems, options)];
}

/** The same posteriors one by one, for a caller that need not keep all their draws. */
export function* eachPosterior(
  problems: readonly Problem[],
  { ess = 1000, maxDraws = 1e6, seed = 1, progress }: SamplingOptions = {},
): Generator<Posterior> {
  for (let first = 0; first < problems.length; first += BATCH_PROBLEMS) {
    progress?.(first / problems.length);
    const batch = problems.slice(first, first + BATCH_PROBLEMS);
    const results = samplePosteriorsKernel({
      sources: Uint32Array.from(batch, ({ model }) => model.means.length),
      tracers: Uint32Array.from(batch, ({ target }) => target.length),
      models: Float64Array.from(batch.flatMap(standardised)),
      first,
      seed,
      ess,
      maxDraws,
    });
    for (const [k, result] of results.entries()) yield posteriorFrom(result, batch[k]);
  }
  progress?.(1);
}

/** The kernel's numbers. Tracers are measured from the target, in units of √D. */
function standardised({ model, target }: Problem): number[] {
  const scales = model.pooledVariances.map(Math.sqrt);
  const numbers = [
    model.residual,
    ...model.prior,
    ...model.errors.map((error, j) => (error / scales[j]) ** 2),
    ...model.means.flatMap((means) => means.map((mean, j) => (mean - target[j]) / scales[j])),
    ...model.concentrations.flat(),
    ...model.covariances.flatMap((rows) =>
      rows.flatMap((row, j) => row.slice(0, j + 1).map((v, l) => v / (scales[j] * scales[l]))),
    ),
  ];
  if (!numbers.every(Number.isFinite)) throw new Error("A mixing model lacks a number.");
  return numbers;
}

function posteriorFrom(result: PosteriorArrays, { model, target }: Problem): Posterior {
  const draws = result.shares.length / model.means.length;
  return {
    shares: model.means.map((_, s) => result.shares.subarray(s * draws, (s + 1) * draws)),
    rhat: [...result.rhat],
    ess: [...result.ess],
    converged: result.converged,
    residual: result.residual,
    pValue: result.pValue,
    predicted: target.map((y, j) => y + result.misfit[j] * Math.sqrt(model.pooledVariances[j])),
    probability: [...result.probability],
  };
}
