// Each tracer's mixing equation, with the last share eliminated by Σ p = 1:
//   Σ p_s (x_s − x_m) = y − x_m, over s < m.
// An equation is m numbers in a flat array: its m − 1 coefficients, then its right-hand side.
// Millions are solved, so nothing is allocated for a solution.
import type { Random } from "../../../math/statistics/random.ts";

/** A pivot below this is taken for 0. Equations are scaled so that their coefficients are at most about 1. */
const SINGULAR = 1e-12;

/** What is known of one tracer. The lists are by source. */
export interface TracerMoments {
  means: number[];
  sds: number[];
  counts: number[];
  /** The targets' mean. */
  target: number;
}

export interface TracerEquations {
  atMeans: Float64Array;
  /** One equation for each draw of the sources' means. */
  drawn: Float64Array;
}

/** From the least mean − sd to the greatest mean + sd. */
export function deviationRange({ means, sds }: Pick<TracerMoments, "means" | "sds">) {
  return {
    min: Math.min(...means.map((mean, s) => mean - sds[s])),
    max: Math.max(...means.map((mean, s) => mean + sds[s])),
  };
}

/** By the polar method of Bailey (1994). */
function studentT(random: Random, degrees: number): number {
  for (;;) {
    const u = 2 * random.uniform() - 1;
    const v = 2 * random.uniform() - 1;
    const w = u * u + v * v;
    if (w > 0 && w <= 1) return u * Math.sqrt((degrees * (w ** (-2 / degrees) - 1)) / w);
  }
}

/** Turns the m sources' values that start at `at` into their equation. */
export function toEquation(values: Float64Array, at: number, m: number, target: number): void {
  const last = values[at + m - 1];
  for (let s = 0; s < m - 1; s++) values[at + s] -= last;
  values[at + m - 1] = target - last;
}

/** In units of the tracer's `deviationRange`, which must not be empty. */
export function drawEquations(
  tracer: TracerMoments,
  draws: number,
  random: Random,
): TracerEquations {
  const { min, max } = deviationRange(tracer);
  const span = max - min;
  const m = tracer.means.length;
  const target = (tracer.target - min) / span;
  const atMeans = Float64Array.from(tracer.means, (mean) => (mean - min) / span);
  const errors = tracer.sds.map((sd, s) => sd / span / Math.sqrt(tracer.counts[s]));
  const drawn = new Float64Array(draws * m);
  for (let at = 0; at < drawn.length; at += m) {
    for (let s = 0; s < m; s++) {
      drawn[at + s] = atMeans[s] + errors[s] * studentT(random, tracer.counts[s] - 1);
    }
    toEquation(drawn, at, m, target);
  }
  toEquation(atMeans, 0, m, target);
  return { atMeans, drawn };
}

export function allWithin(shares: Float64Array, low: number, high: number): boolean {
  for (let s = 0; s < shares.length; s++) {
    if (!(shares[s] >= low && shares[s] <= high)) return false;
  }
  return true;
}

/** Solves m − 1 equations for m shares, by elimination with partial pivoting. */
export class ExactSolver {
  /** Valid until the next solution. */
  readonly shares: Float64Array;
  private readonly system: Float64Array;

  constructor(private readonly m: number) {
    this.shares = new Float64Array(m);
    this.system = new Float64Array((m - 1) * m);
  }

  /** Takes equation number `draw` of each list. False if they are singular. */
  solve(equations: Float64Array[], draw: number): boolean {
    const { m, system, shares } = this;
    const size = m - 1;
    for (let row = 0; row < size; row++) {
      const from = equations[row];
      for (let s = 0; s < m; s++) system[row * m + s] = from[draw * m + s];
    }
    for (let k = 0; k < size; k++) {
      let best = k;
      for (let row = k + 1; row < size; row++) {
        if (Math.abs(system[row * m + k]) > Math.abs(system[best * m + k])) best = row;
      }
      const pivot = system[best * m + k];
      if (!(Math.abs(pivot) > SINGULAR)) return false;
      for (let s = k; s < m; s++) {
        const held = system[best * m + s];
        system[best * m + s] = system[k * m + s];
        system[k * m + s] = held;
      }
      for (let row = k + 1; row < size; row++) {
        const factor = system[row * m + k] / pivot;
        for (let s = k + 1; s < m; s++) system[row * m + s] -= factor * system[k * m + s];
      }
    }
    shares[size] = 1;
    for (let k = size - 1; k >= 0; k--) {
      let rest = system[k * m + size];
      for (let s = k + 1; s < size; s++) rest -= system[k * m + s] * shares[s];
      shares[k] = rest / system[k * m + k];
      shares[size] -= shares[k];
    }
    return true;
  }
}

/**
 * The least-squares fits of m + 1 equations that leave each out in turn. All follow from one
 * Gram–Schmidt factorisation A = QR: with residuals r and leverages h, leaving out equation i
 * lowers the sum of squares by r_i² / (1 − h_i) (Belsley, Kuh and Welsch 1980).
 */
export class LeaveOneOutSolver {
  /** By the equation that is left out. */
  readonly sumsOfSquares: Float64Array;
  /** Column by column. `solve` turns the coefficients into Q, and the right-hand sides into r. */
  private readonly columns: Float64Array;
  /** R, with Qᵀy as its last column. */
  private readonly upper: Float64Array;
  /** r_i / (1 − h_i). */
  private readonly misses: Float64Array;
  private readonly shares: Float64Array;

  constructor(private readonly m: number) {
    this.sumsOfSquares = new Float64Array(m + 1);
    this.columns = new Float64Array(m * (m + 1));
    this.upper = new Float64Array(m * m);
    this.misses = new Float64Array(m + 1);
    this.shares = new Float64Array(m);
  }

  /** All m + 1 rows must be set anew before each `solve`. */
  setRow(row: number, equations: Float64Array, draw: number): void {
    const { m, columns } = this;
    for (let s = 0; s < m; s++) columns[s * (m + 1) + row] = equations[draw * m + s];
  }

  private product(a: number, b: number): number {
    const { columns } = this;
    const rows = this.m + 1;
    let sum = 0;
    for (let i = 0; i < rows; i++) sum += columns[a * rows + i] * columns[b * rows + i];
    return sum;
  }

  /** False if any of the fits is singular. */
  solve(): boolean {
    const { m, columns, upper, misses, sumsOfSquares } = this;
    const rows = m + 1;
    const size = m - 1;
    for (let k = 0; k < size; k++) {
      const length = Math.sqrt(this.product(k, k));
      if (!(length > SINGULAR)) return false;
      upper[k * m + k] = length;
      const scale = 1 / length;
      for (let i = 0; i < rows; i++) columns[k * rows + i] *= scale;
      for (let s = k + 1; s < m; s++) {
        const along = (upper[k * m + s] = this.product(k, s));
        for (let i = 0; i < rows; i++) columns[s * rows + i] -= along * columns[k * rows + i];
      }
    }
    const total = this.product(size, size);
    for (let i = 0; i < rows; i++) {
      let free = 1;
      for (let k = 0; k < size; k++) free -= columns[k * rows + i] * columns[k * rows + i];
      if (!(free > SINGULAR)) return false;
      const residual = columns[size * rows + i];
      misses[i] = residual / free;
      sumsOfSquares[i] = total - residual * misses[i];
    }
    return true;
  }

  /** The result is valid until the next call. */
  sharesWithout(row: number): Float64Array {
    const { m, columns, upper, misses, shares } = this;
    const size = m - 1;
    shares[size] = 1;
    for (let k = size - 1; k >= 0; k--) {
      let rest = upper[k * m + size] - columns[k * (m + 1) + row] * misses[row];
      for (let s = k + 1; s < size; s++) rest -= upper[k * m + s] * shares[s];
      shares[k] = rest / upper[k * m + k];
      shares[size] -= shares[k];
    }
    return shares;
  }
}
