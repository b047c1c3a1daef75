// What the feasible solutions say of each source and each target.
import { silent, step, type Feedback } from "../../../common/feedback.ts";
import { Random } from "../../../math/statistics/random.ts";
import { RankSearch } from "./rank-search.ts";
import type { Solutions } from "./mixing.ts";
import type { Region } from "./region.ts";

/** Exact, by source and then by percent, and as `percentile` defines them. */
export function shareQuantiles(
  solutions: Solutions,
  feasible: number,
  percents: number[],
  feedback: Feedback,
): number[][] {
  const positions = percents.map((percent) => ((feasible - 1) * percent) / 100);
  const ranks = positions.flatMap((position) => [Math.floor(position), Math.ceil(position)]);
  const searches = solutions.problem.sources.map(() => new RankSearch(feasible, ranks, [0, 1]));
  for (let pass = 0; !searches.every(({ done }) => done); pass++) {
    for (const { shares } of solutions.blocks(
      pass < 2 ? step(feedback, pass / 2, (pass + 1) / 2) : silent,
    )) {
      searches.forEach((search, j) => search.add(shares[j]));
    }
    for (const search of searches) search.endPass();
  }
  return searches.map((search) =>
    positions.map((position) => {
      const [low, high] = [Math.floor(position), Math.ceil(position)].map(
        (rank) => search.at(rank).value,
      );
      return low + (position % 1) * (high - low);
    }),
  );
}

export interface TargetMoments {
  feasible: number;
  /** By source. */
  means: number[];
  sds: number[];
}

/** Sums by target, about each one's first value. */
class TargetSums {
  readonly origins: Float64Array;
  readonly sums: Float64Array;
  readonly squares: Float64Array;

  constructor(targets: number) {
    this.origins = new Float64Array(targets).fill(NaN);
    this.sums = new Float64Array(targets);
    this.squares = new Float64Array(targets);
  }

  add(values: Float64Array, targetOf: Uint32Array): void {
    const { origins, sums, squares } = this;
    for (let i = 0; i < values.length; i++) {
      const target = targetOf[i];
      if (Number.isNaN(origins[target])) origins[target] = values[i];
      const gap = values[i] - origins[target];
      sums[target] += gap;
      squares[target] += gap * gap;
    }
  }
}

function countTargets(positions: Uint32Array, counts: Uint32Array, targetOf: Uint32Array): void {
  for (let i = 0; i < positions.length; i++) counts[(targetOf[i] = positions[i] % counts.length)]++;
}

export function momentsByTarget(solutions: Solutions, feedback: Feedback): TargetMoments[] {
  const { sources, targets } = solutions.problem;
  const counts = new Uint32Array(targets.length);
  const bySource = sources.map(() => new TargetSums(targets.length));
  let targetOf = new Uint32Array(0);
  for (const { positions, shares } of solutions.blocks(feedback)) {
    if (positions.length > targetOf.length) targetOf = new Uint32Array(positions.length);
    countTargets(positions, counts, targetOf);
    bySource.forEach((sums, j) => sums.add(shares[j], targetOf));
  }
  return Array.from(counts, (n, k) => ({
    feasible: n,
    means: bySource.map(({ origins, sums }) => origins[k] + sums[k] / n),
    sds: bySource.map(({ sums, squares }) =>
      Math.sqrt(Math.max(0, squares[k] - sums[k] ** 2 / n) / (n - 1)),
    ),
  }));
}

export interface Drawn {
  shares: number[];
  /** Among those in use, from 0. */
  target: number;
  inRegion: boolean;
}

/** All feasible solutions if they are no more than `most`, and else about so many. Their order is random. */
export function solutionsToDraw(
  solutions: Solutions,
  feasible: number,
  region: Region | undefined,
  most: number,
): Drawn[] {
  const random = new Random(1);
  const gap = () =>
    feasible <= most
      ? 1
      : 1 + Math.floor(Math.log(1 - random.uniform()) / Math.log(1 - most / feasible));
  const members = region?.membership();
  const drawn: Drawn[] = [];
  let next = gap() - 1;
  for (const { positions, shares } of solutions.blocks()) {
    const chosen: number[] = [];
    for (; next < positions.length; next += gap()) chosen.push(next);
    next -= positions.length;
    const part = shares.map((values) => Float64Array.from(chosen, (i) => values[i]));
    const distances = members?.measure({
      shares: part,
      positions: Uint32Array.from(chosen),
      singular: 0,
    });
    chosen.forEach((i, k) =>
      drawn.push({
        shares: part.map((values) => values[k]),
        target: positions[i] % solutions.problem.targets.length,
        inRegion: members?.admits(distances![k]) ?? false,
      }),
    );
  }
  return random.shuffle(drawn);
}
