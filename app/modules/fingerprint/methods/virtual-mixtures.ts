// Mixtures of known shares, unmixed against means that leave their own samples out.
import { meanOf } from "./matrices.ts";
import { boundedShares, type Rows } from "./mixing.ts";
import { mixed } from "./unmixing.ts";

const BATCH_MIXTURES = 2 ** 14;

/** All ways to part so many steps among so many sources, in lexicographic order. */
export function* partitions(steps: number, sources: number): Generator<number[]> {
  if (sources === 1) return yield [steps];
  for (let first = 0; first <= steps; first++) {
    for (const rest of partitions(steps - first, sources - 1)) yield [first, ...rest];
  }
}

export const replicatesOf = (sources: readonly Rows[]) =>
  Math.max(...sources.map((rows) => rows.length));

export function countMixtures(sources: readonly Rows[], steps: number): number {
  let count = replicatesOf(sources);
  for (let k = 1; k < sources.length; k++) count = (count * (steps + k)) / k;
  return Math.round(count);
}

export interface Trial {
  /** From 1. */
  replicate: number;
  truth: number[];
  /** None for a mixture that cannot be solved. */
  estimate?: number[];
}

/** The replicate turns fastest. With no `ranges`, the weights are relative to each mixture. */
export function* virtualMixtures(
  sources: readonly Rows[],
  steps: number,
  ranges?: number[],
): Generator<Trial> {
  const replicates = Array.from({ length: replicatesOf(sources) }, (_, r) => ({
    lent: sources.map((rows) => rows[r % rows.length]),
    means: sources.map((rows) => meanOf(rows.toSpliced(r % rows.length, 1))),
  }));

  function* solve(truths: number[][]): Generator<Trial> {
    const estimates = replicates.map(({ lent, means }) => {
      const mixtures = truths.map((truth) => mixed(lent, truth));
      const weights = mixtures.map((values) => ranges ?? values.map((value) => 1 / value));
      const shares = boundedShares(means, mixtures, weights);
      const isSolved = (k: number) =>
        weights[k].every(Number.isFinite) && !Number.isNaN(shares[0][k]);
      return truths.map((_, k) => (isSolved(k) ? shares.map((values) => values[k]) : undefined));
    });
    for (const [k, truth] of truths.entries()) {
      for (const r of replicates.keys())
        yield { replicate: r + 1, truth, estimate: estimates[r][k] };
    }
  }

  let batch: number[][] = [];
  for (const parts of partitions(steps, sources.length)) {
    if (batch.length * replicates.length >= BATCH_MIXTURES) {
      yield* solve(batch);
      batch = [];
    }
    batch.push(parts.map((part) => part / steps));
  }
  yield* solve(batch);
}

/** How well one source's share is recovered. */
export class Accuracy {
  private count = 0;
  private readonly sums = { error: 0, absolute: 0, squared: 0, truth: 0, truthSquared: 0 };

  add(truth: number, estimate: number): void {
    const { sums } = this;
    const error = estimate - truth;
    this.count++;
    sums.error += error;
    sums.absolute += Math.abs(error);
    sums.squared += error ** 2;
    sums.truth += truth;
    sums.truthSquared += truth ** 2;
  }

  /** `nse` is the efficiency of Nash and Sutcliffe (1970). */
  scores() {
    const { count, sums } = this;
    return {
      bias: sums.error / count,
      mae: sums.absolute / count,
      rmse: Math.sqrt(sums.squared / count),
      nse: 1 - sums.squared / (sums.truthSquared - sums.truth ** 2 / count),
    };
  }
}
