// The Cholesky factor L of a covariance matrix that gains and loses points (Golub and Van Loan 2013, 6.5).
import { requireMemory } from "../../../../io/system/memory.ts";

/** A point is redundant if the others leave no more than this share of its variance unexplained. */
const SINGULAR = 1e-10;

/** Four vectors, which are solved together so that the factor is read a quarter as often. */
export type Four = [Float64Array, Float64Array, Float64Array, Float64Array];

const rowStart = (row: number) => (row * (row + 1)) / 2;

export class Cholesky {
  size = 0;
  /** The lower triangle, row after row. */
  private lower = new Float64Array(0);
  private cosines = new Float64Array(0);
  private sines = new Float64Array(0);

  reserve(rows: number): void {
    if (rows <= this.sines.length) return;
    requireMemory(
      8 * (rowStart(rows) + this.lower.length),
      `Kriging from ${rows} points at once`,
      'Limit the number of neighbours ("maxPoints"), to 32 for example.',
    );
    const lower = new Float64Array(rowStart(rows));
    lower.set(this.lower);
    this.lower = lower;
    this.cosines = new Float64Array(rows);
    this.sines = new Float64Array(rows);
  }

  /**
   * Adds a point, given its covariances to the others, of which the first `solved` have been through
   * `solve` already. Returns false, and adds nothing, if the matrix would be singular.
   */
  append(covariances: Float64Array, variance: number, solved = 0): boolean {
    const { lower, size } = this;
    this.solve(covariances, solved);
    const start = rowStart(size);
    let pivot = variance;
    for (let j = 0; j < size; j++) {
      lower[start + j] = covariances[j];
      pivot -= covariances[j] * covariances[j];
    }
    if (!(pivot > SINGULAR * variance)) return false;
    lower[start + size] = Math.sqrt(pivot);
    this.size++;
    return true;
  }

  /** Takes a point out. Givens rotations fold its column into the later ones. */
  remove(row: number): void {
    const { lower, cosines, sines, size } = this;
    for (let i = row + 1; i < size; i++) {
      const from = rowStart(i) | 0;
      const to = from - i;
      for (let j = 0; j < row; j++) lower[to + j] = lower[from + j];
      let folded = lower[from + row];
      for (let j = row + 1; j < i; j++) {
        const entry = lower[from + j];
        lower[to + j - 1] = cosines[j] * entry + sines[j] * folded;
        folded = cosines[j] * folded - sines[j] * entry;
      }
      const diagonal = lower[from + i];
      const length = Math.sqrt(diagonal * diagonal + folded * folded);
      cosines[i] = diagonal / length;
      sines[i] = folded / length;
      lower[to + i - 1] = length;
    }
    this.size--;
  }

  /** Replaces v by L⁻¹v. Its first `solved` entries have been replaced already. */
  solve(v: Float64Array, solved = 0): void {
    const { lower, size } = this;
    let start = rowStart(solved) | 0;
    for (let i = solved; i < size; start += ++i) {
      let sum = v[i];
      for (let j = 0; j < i; j++) sum -= lower[start + j] * v[j];
      v[i] = sum / lower[start + i];
    }
  }

  /** Does the same for four vectors, two rows at a time. Leading zeros cost nothing. */
  solveFour(vectors: Four): void {
    const { lower, size } = this;
    const [a, b, c, d] = vectors;
    let first = 0;
    while (first < size && !(a[first] || b[first] || c[first] || d[first])) first++;
    let i = first;
    for (; i + 1 < size; i += 2) {
      const upper = rowStart(i) | 0;
      const under = upper + i + 1;
      let [a0, b0, c0, d0] = [a[i], b[i], c[i], d[i]];
      let [a1, b1, c1, d1] = [a[i + 1], b[i + 1], c[i + 1], d[i + 1]];
      for (let j = first; j < i; j++) {
        const p = lower[(upper + j) | 0];
        const q = lower[(under + j) | 0];
        a0 -= p * a[j];
        a1 -= q * a[j];
        b0 -= p * b[j];
        b1 -= q * b[j];
        c0 -= p * c[j];
        c1 -= q * c[j];
        d0 -= p * d[j];
        d1 -= q * d[j];
      }
      const pivot = lower[upper + i];
      const link = lower[under + i];
      const next = lower[under + i + 1];
      a[i + 1] = (a1 - link * (a[i] = a0 / pivot)) / next;
      b[i + 1] = (b1 - link * (b[i] = b0 / pivot)) / next;
      c[i + 1] = (c1 - link * (c[i] = c0 / pivot)) / next;
      d[i + 1] = (d1 - link * (d[i] = d0 / pivot)) / next;
    }
    for (const vector of vectors) this.solve(vector, i);
  }
}
