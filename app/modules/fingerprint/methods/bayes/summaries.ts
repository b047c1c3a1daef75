// What is kept of a posterior once its draws are let go.
import {
  centralInterval,
  histogram,
  percentile,
  summarise,
} from "../../../../math/statistics/statistics.ts";
import type { SourceMoments } from "./model.ts";
import { chainsOf, type Posterior } from "./posterior.ts";

export const DENSITY_BINS = 50;
/** The draws of each chain that are kept for charts. */
const SHOWN_DRAWS = 75;

export interface ShareSummary {
  mean: number;
  sd: number;
  lower: number;
  median: number;
  upper: number;
  rhat: number;
  ess: number;
  /** Over equal bins from 0 to 1. */
  densities: number[];
  /** By chain: draws at even steps. */
  traces: number[][];
}

export interface PosteriorSummary extends Omit<Posterior, "shares" | "rhat" | "ess"> {
  /** By source. */
  shares: ShareSummary[];
  /** Of each chain. */
  draws: number;
}

function thinned(chain: Float64Array): number[] {
  const length = Math.min(SHOWN_DRAWS, chain.length);
  return Array.from({ length }, (_, i) => chain[Math.floor((i * chain.length) / length)]);
}

export function summarisePosterior(
  { shares, rhat, ess, ...checks }: Posterior,
  confidence: number,
): PosteriorSummary {
  const summaries = shares.map((draws, s) => {
    const sorted = draws.toSorted();
    const { mean, sampleStdDev: sd } = summarise(sorted);
    const [lower, upper] = centralInterval(sorted, confidence);
    const { counts } = histogram(sorted, DENSITY_BINS, [0, 1]);
    return {
      mean,
      sd,
      lower,
      median: percentile(sorted, 50),
      upper,
      rhat: rhat[s],
      ess: ess[s],
      densities: counts.map((count) => (count * DENSITY_BINS) / draws.length),
      traces: chainsOf(draws).map(thinned),
    };
  });
  return { ...checks, shares: summaries, draws: chainsOf(shares[0])[0].length };
}

export const meanShares = ({ shares }: PosteriorSummary) => shares.map(({ mean }) => mean);

/** A source as the tracers at these positions see it. */
export function withTracers(source: SourceMoments, kept: number[]): SourceMoments {
  return {
    ...source,
    means: kept.map((j) => source.means[j]),
    covariance: kept.map((j) => kept.map((l) => source.covariance[j][l])),
  };
}
