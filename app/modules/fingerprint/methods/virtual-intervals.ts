// Tests intervals on virtual mixtures. The lent samples are left out of all that makes an interval.
import { step, type Feedback } from "../../../common/feedback.ts";
import { Random } from "../../../math/statistics/random.ts";
import { sortedValid } from "../../../math/statistics/statistics.ts";
import { mixingModel, momentsOfSamples, type ModelOptions } from "./bayes/model.ts";
import { eachPosterior } from "./bayes/posterior.ts";
import { IntervalScores } from "./interval-scores.ts";
import type { Rows } from "./mixing.ts";
import { singleSampleShares } from "./sample-interval.ts";
import { bootstrapShares, mixed } from "./unmixing.ts";
import { partitions, replicatesOf } from "./virtual-mixtures.ts";

/** The draws of one source's share that are held at once. */
const BATCH_DRAWS = 2 ** 20;
/** With many mixtures, one that will not converge must not hold up the rest. */
const MAX_DRAWS_PER_ESS = 50;

export interface IntervalTest extends ModelOptions {
  intervals: "means" | "samples" | "bayes";
  /** The sources' names, for messages. */
  names: readonly string[];
  /** For `bayes`, the effective sample size. */
  draws: number;
  confidence: number;
  seed: number;
  /** With none, the weights are relative to each mixture. */
  ranges?: number[];
}

interface Replicate {
  lent: Rows;
  others: Rows[];
}

interface Drawn {
  truth: number[];
  /** By source. */
  shares: Float64Array[];
  converged: boolean;
}

function* posteriorDraws(
  replicates: Replicate[],
  truths: number[][],
  test: IntervalTest,
  feedback: Feedback,
): Generator<Drawn> {
  const problems = replicates.flatMap(({ lent, others }) => {
    const moments = others.map((rows, s) => momentsOfSamples(test.names[s], rows));
    const model = mixingModel(moments, test);
    return truths.map((truth) => ({ model, target: mixed(lent, truth) }));
  });
  const posteriors = eachPosterior(problems, {
    ess: test.draws,
    maxDraws: Math.min(1e6, MAX_DRAWS_PER_ESS * Math.max(1000, test.draws)),
    seed: test.seed,
    progress: (fraction) => feedback.progress(fraction),
  });
  let k = 0;
  for (const { shares, converged } of posteriors)
    yield { truth: truths[k++ % truths.length], shares, converged };
}

function* resampledDraws(
  replicates: Replicate[],
  truths: number[][],
  { intervals, draws, seed, ranges }: IntervalTest,
  feedback: Feedback,
): Generator<Drawn> {
  const size = Math.ceil(BATCH_DRAWS / draws);
  const batches = Math.ceil(truths.length / size);
  const total = batches * replicates.length;
  for (const [r, { lent, others }] of replicates.entries()) {
    const samples = others.map((rows) => rows.map((row) => ({ values: [...row] })));
    for (let b = 0; b < batches; b++) {
      const batch = truths.slice(b * size, (b + 1) * size);
      const targets = batch.map((truth) => mixed(lent, truth));
      const weights = targets.map((values) => ranges ?? values.map((value) => 1 / value));
      const done = r * batches + b;
      const drawing = {
        draws,
        random: new Random(seed, r),
        feedback: step(feedback, done / total, (done + 1) / total),
      };
      const shares =
        intervals === "means"
          ? bootstrapShares(others, targets, weights, drawing)
          : singleSampleShares(samples, targets, weights, drawing);
      for (const [k, truth] of batch.entries())
        if (weights[k].every(Number.isFinite)) yield { truth, shares: shares[k], converged: true };
    }
  }
}

/** Scores the mixtures that hold some of every source, since a posterior interval never reaches 0. */
export function testIntervals(
  sources: readonly Rows[],
  steps: number,
  test: IntervalTest,
  feedback: Feedback,
): { bySource: IntervalScores[]; unconverged: number } {
  const truths = [...partitions(steps - sources.length, sources.length)].map((parts) =>
    parts.map((part) => (part + 1) / steps),
  );
  const replicates = Array.from({ length: replicatesOf(sources) }, (_, r) => ({
    lent: sources.map((rows) => rows[r % rows.length]),
    others: sources.map((rows) => rows.toSpliced(r % rows.length, 1)),
  }));
  const draw = test.intervals === "bayes" ? posteriorDraws : resampledDraws;
  const bySource = sources.map(() => new IntervalScores(test.confidence));
  let unconverged = 0;
  for (const { truth, shares, converged } of draw(replicates, truths, test, feedback)) {
    const sorted = shares.map((values) => sortedValid(values));
    if (sorted[0].length === 0) continue;
    bySource.forEach((scores, s) => scores.add(truth[s], sorted[s]));
    if (!converged) unconverged++;
  }
  return { bySource, unconverged };
}
