// Whether tracers agree about the shares: conservativeness and consensus (Lizaga et al. 2020, 2024),
// and consistent tracer selection (Latorre et al. 2021). There are m sources and t tracers.
import { step, type Feedback } from "../../../common/feedback.ts";
import { Random } from "../../../math/statistics/random.ts";
import { percentile } from "../../../math/statistics/statistics.ts";
import { allWithin, deviationRange, drawEquations, toEquation } from "./mixing-equations.ts";
import { ExactSolver, LeaveOneOutSolver } from "./mixing-equations.ts";
import type { TracerEquations, TracerMoments } from "./mixing-equations.ts";

/** A consistent tracer is missed by less than this share of its span. */
const CONSISTENT_ERROR = 0.05;
export const MAX_SETS = 1e5;
/** More sets than this share the work of this many, with fewer draws each. */
const FULLY_DRAWN_SETS = 2500;
const FEWEST_SET_DRAWS = 100;
/** Debates end after 50 · t · draws, where t counts up to this. */
const MAX_DEBATE_TRACERS = 100;
/** A share of exactly 0 or 1 may come out beyond it by this much. */
const ROUNDING = 1e-12;

export interface TracerSet {
  tracers: number[];
  shares: number[];
  /** The percent of the draws whose shares lie within 0–1. */
  feasible: number;
  spread: number;
}

export interface Agreement {
  /** By tracer. NaN stands for a score that cannot be found. */
  scores: { conservativeness: number; consensus: number; error: number }[];
  /** By rising spread. */
  sets: TracerSet[];
  hasTooManySets: boolean;
  drawsPerSet: number;
  consistent: number[];
}

/** A tracer whose sources are uniform on 0–1, and whose target is uniform between their extremes. */
function virtualEquations(m: number, draws: number, random: Random): Float64Array {
  const drawn = new Float64Array(draws * m);
  for (let at = 0; at < drawn.length; at += m) {
    let [low, high] = [1, 0];
    for (let s = 0; s < m; s++) {
      drawn[at + s] = random.uniform();
      low = Math.min(low, drawn[at + s]);
      high = Math.max(high, drawn[at + s]);
    }
    toEquation(drawn, at, m, low + (high - low) * random.uniform());
  }
  return drawn;
}

/** The percent of the solutions that lie within 0–1, once their centre is moved to equal shares. */
function conservativeness(equations: Float64Array[], draws: number): number {
  const m = equations.length + 1;
  const solver = new ExactSolver(m);
  const { shares } = solver;
  const sums = new Float64Array(m);
  let near = 0;
  for (let draw = 0; draw < draws; draw++) {
    if (!solver.solve(equations, draw) || !allWithin(shares, -0.1, 1.1)) continue;
    for (let s = 0; s < m; s++) sums[s] += shares[s];
    near++;
  }
  if (near === 0) return 0;
  let inside = 0;
  for (let draw = 0; draw < draws; draw++) {
    if (!solver.solve(equations, draw)) continue;
    for (let s = 0; s < m; s++) shares[s] += 1 / m - sums[s] / near;
    if (allWithin(shares, 0, 1)) inside++;
  }
  return (100 * inside) / draws;
}

/** By tracer, the percent of its debates that it does not lose. */
function consensus(
  tracers: TracerEquations[],
  { m, draws, random }: { m: number; draws: number; random: Random },
  feedback: Feedback,
): number[] {
  const t = tracers.length;
  if (t <= m) return tracers.map(() => NaN);
  const solver = new LeaveOneOutSolver(m);
  const errors = solver.sumsOfSquares;
  const order = Int32Array.from(tracers.keys());
  const debated = new Int32Array(t);
  const lost = new Int32Array(t);
  const limit = 50 * Math.min(t, MAX_DEBATE_TRACERS) * draws;
  let finished = 0;
  for (let debate = 0; debate < limit && finished < t; debate++) {
    if (debate % 2 ** 14 === 0) feedback.progress(Math.max(debate / limit, finished / t));
    for (let row = 0; row <= m; row++) {
      // One random number picks both a tracer among the rest and one of its draws.
      const pick = random.uniform() * (t - row);
      const skipped = Math.floor(pick);
      const tracer = order[row + skipped];
      order[row + skipped] = order[row];
      order[row] = tracer;
      solver.setRow(row, tracers[tracer].drawn, Math.floor((pick - skipped) * draws));
    }
    if (!solver.solve()) continue;
    let least = 0;
    let greatest = 0;
    for (let row = 1; row <= m; row++) {
      if (errors[row] < errors[least]) least = row;
      if (errors[row] > errors[greatest]) greatest = row;
    }
    let second = errors[least];
    for (let row = 0; row <= m; row++) {
      if (row !== greatest && errors[row] > second) second = errors[row];
    }
    if (errors[greatest] - second > 10 * (second - errors[least])) {
      if (++debated[order[greatest]] === draws) finished++;
      lost[order[greatest]]++;
    } else if (allWithin(solver.sharesWithout(least), 0, 1)) {
      for (let row = 0; row <= m; row++) if (++debated[order[row]] === draws) finished++;
      lost[order[least]]++;
    }
  }
  return tracers.map((_, i) => 100 * (1 - lost[i] / debated[i]));
}

function countSets(t: number, size: number): number {
  let count = 1;
  for (let k = 0; k < size; k++) count = (count * (t - k)) / (k + 1);
  return count;
}

/** The sets of m − 1 tracers whose shares, at the sources' means, lie within 0–1. */
function solvableSets(tracers: TracerEquations[], m: number) {
  const solver = new ExactSolver(m);
  const found: Pick<TracerSet, "tracers" | "shares">[] = [];
  const chosen: number[] = [];
  const equations: Float64Array[] = [];
  const extend = (depth: number, from: number) => {
    if (depth < m - 1) {
      for (let i = from; i <= tracers.length - (m - 1 - depth); i++) {
        chosen[depth] = i;
        equations[depth] = tracers[i].atMeans;
        extend(depth + 1, i + 1);
      }
    } else if (solver.solve(equations, 0) && allWithin(solver.shares, -ROUNDING, 1 + ROUNDING)) {
      found.push({ tracers: [...chosen], shares: [...solver.shares] });
    }
  };
  extend(0, 0);
  return found;
}

/** Gives a set's `feasible` and `spread`, from its tracers' drawn equations. */
function setScorer(m: number, draws: number) {
  const solver = new ExactSolver(m);
  const bySource = Array.from({ length: m }, () => new Float64Array(draws));
  return (equations: Float64Array[]) => {
    let solved = 0;
    let inside = 0;
    for (let draw = 0; draw < draws; draw++) {
      if (!solver.solve(equations, draw)) continue;
      for (let s = 0; s < m; s++) bySource[s][solved] = solver.shares[s];
      if (allWithin(solver.shares, -ROUNDING, 1 + ROUNDING)) inside++;
      solved++;
    }
    const spreads = bySource.map((shares) => {
      const sorted = shares.subarray(0, solved).sort();
      return (percentile(sorted, 84) - percentile(sorted, 16)) / 2;
    });
    return { feasible: (100 * inside) / draws, spread: Math.max(...spreads) };
  };
}

/** How far these shares miss a tracer's target, as a share of its span. */
function errorAt(shares: number[], { atMeans }: TracerEquations): number {
  const last = shares.length - 1;
  let error = -atMeans[last];
  for (let s = 0; s < last; s++) error += shares[s] * atMeans[s];
  return Math.abs(error);
}

/** A tracer that is constant over the sources takes no part, and gets no scores. */
export function tracerAgreement(
  moments: TracerMoments[],
  { draws, seed }: { draws: number; seed: number },
  feedback: Feedback,
): Agreement {
  const m = moments[0].means.length;
  const varying = [...moments.keys()].filter((i) => {
    const { min, max } = deviationRange(moments[i]);
    return max - min > ROUNDING * Math.abs(max);
  });
  const random = new Random(seed);
  const virtual = Array.from({ length: m - 2 }, () => virtualEquations(m, draws, random));
  const tracers = varying.map((i) => drawEquations(moments[i], draws, random));
  const ranking = consensus(tracers, { m, draws, random }, step(feedback, 0, 0.6));

  const hasTooManySets = countSets(tracers.length, m - 1) > MAX_SETS;
  const solvable = hasTooManySets ? [] : solvableSets(tracers, m);
  const affordable = Math.floor((draws * FULLY_DRAWN_SETS) / Math.max(1, solvable.length));
  const drawsPerSet = Math.min(draws, Math.max(FEWEST_SET_DRAWS, affordable));
  const score = setScorer(m, drawsPerSet);
  const sets = solvable
    .map((set, k) => {
      feedback.progress(0.6 + (0.4 * k) / solvable.length);
      return {
        tracers: set.tracers.map((i) => varying[i]),
        shares: set.shares,
        ...score(set.tracers.map((i) => tracers[i].drawn)),
      };
    })
    .sort((a, b) => a.spread - b.spread);

  const scores = moments.map(() => ({ conservativeness: NaN, consensus: NaN, error: NaN }));
  tracers.forEach((tracer, i) => {
    scores[varying[i]] = {
      conservativeness: conservativeness([tracer.drawn, ...virtual], draws),
      consensus: ranking[i],
      error: sets.length > 0 ? errorAt(sets[0].shares, tracer) : NaN,
    };
  });
  const consistent = varying.filter((i) => scores[i].error < CONSISTENT_ERROR);
  return { scores, sets, hasTooManySets, drawsPerSet, consistent };
}
