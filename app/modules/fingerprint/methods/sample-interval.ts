// The interval of a share that allows for the spread of single samples, and a check of it.
// Sediment comes from a few places, which differ from their sources' means, however well those are known.
import { silent } from "../../../common/feedback.ts";
import type { Random } from "../../../math/statistics/random.ts";
import { centralInterval, sortedValid, sumOf } from "../../../math/statistics/statistics.ts";
import { meanOf } from "./matrices.ts";
import { boundedShares, type Rows } from "./mixing.ts";
import { drawShares, mixed, type Drawing } from "./unmixing.ts";

const CHECK = { rounds: 30, mixtures: 8, maxDraws: 200 };

/** A single sample, or with `deviations` the mean of several that are not given. */
export interface SourceRow {
  values: number[];
  deviations?: number[];
}

function sampleFrom({ values, deviations }: SourceRow, random: Random): number[] {
  return deviations ? values.map((mean, i) => mean + deviations[i] * random.normal()) : values;
}

/** The shares for one random sample of every source. See `drawShares`. */
export function singleSampleShares(
  sources: SourceRow[][],
  targets: Rows,
  weights: Rows,
  drawing: Drawing,
): Float64Array[][] {
  const { random } = drawing;
  const drawSources = () =>
    sources.map((rows) => sampleFrom(rows[random.below(rows.length)], random));
  return drawShares(sources.length, drawSources, targets, weights, drawing);
}

export interface UnmixingCheck {
  mixtures: number;
  /** The mean absolute error of a share. */
  error: number;
  /** The percent of the true shares that their intervals held. */
  coverage: number;
}

/** Shares that are uniform over all that sum to 1. */
function randomShares(count: number, random: Random): number[] {
  const parts = Array.from({ length: count }, () => -Math.log(1 - random.uniform()));
  return parts.map((part) => part / sumOf(parts));
}

/**
 * Mixes one sample of every source in random shares, and unmixes that against the other samples.
 * There is no check if a source would be left with fewer than two.
 */
export function checkUnmixing(
  sources: SourceRow[][],
  weightsOf: (mixture: number[]) => number[],
  { confidence, draws, random, feedback }: Drawing & { confidence: number },
): UnmixingCheck | undefined {
  if (sources.some((rows) => rows.length < 3 && !rows.some((row) => row.deviations)))
    return undefined;
  let [mixtures, error, held] = [0, 0, 0];
  for (let round = 0; round < CHECK.rounds; round++) {
    feedback.progress(round / CHECK.rounds);
    const lenders = sources.map((rows) => rows[random.below(rows.length)]);
    const lent = lenders.map((row) => sampleFrom(row, random));
    const others = sources.map((rows, j) =>
      rows.filter((row) => row !== lenders[j] || row.deviations),
    );
    const truths = Array.from({ length: CHECK.mixtures }, () =>
      randomShares(sources.length, random),
    );
    const targets = truths.map((shares) => mixed(lent, shares));
    const weights = targets.map(weightsOf);
    if (!weights.flat().every(Number.isFinite)) continue;
    const means = others.map((rows) => meanOf(rows.map(({ values }) => values)));
    const estimates = boundedShares(means, targets, weights);
    const drawing = { draws: Math.min(draws, CHECK.maxDraws), random, feedback: silent };
    const drawn = singleSampleShares(others, targets, weights, drawing);
    truths.forEach((shares, k) => {
      if (Number.isNaN(estimates[0][k])) return;
      mixtures++;
      shares.forEach((truth, j) => {
        const [lower, upper] = centralInterval(sortedValid(drawn[k][j]), confidence);
        error += Math.abs(estimates[j][k] - truth);
        held += Number(lower <= truth && truth <= upper);
      });
    });
  }
  const count = mixtures * sources.length;
  return count > 0 ? { mixtures, error: error / count, coverage: (100 * held) / count } : undefined;
}
