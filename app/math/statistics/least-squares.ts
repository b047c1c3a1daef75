// Linear least squares with a few unknowns, by the normal equations.

/**
 * Solves symmetric normal equations, destroying them. The largest pivot goes first, and unknowns
 * that the others already explain are left at 0.
 */
export function solveNormalEquations(matrix: Float64Array[], right: Float64Array) {
  const open = new Set(matrix.keys());
  const order: number[] = [];
  const least = 1e-14 * Math.max(...matrix.map((row, i) => row[i]));
  while (open.size > 0) {
    const pivot = [...open].reduce((a, b) => (matrix[b][b] > matrix[a][a] ? b : a));
    const pivotRow = matrix[pivot];
    if (!(pivotRow[pivot] > least)) break;
    open.delete(pivot);
    order.push(pivot);
    for (const i of open) {
      const row = matrix[i];
      const factor = row[pivot] / pivotRow[pivot];
      for (let k = 0; k < row.length; k++) row[k] -= factor * pivotRow[k];
      right[i] -= factor * right[pivot];
    }
  }
  const solution = new Float64Array(right.length);
  for (const i of order.reverse()) {
    const known = matrix[i].reduce((sum, entry, k) => sum + entry * solution[k], 0);
    solution[i] = (right[i] - known) / matrix[i][i];
  }
  return { solution, determined: open.size === 0 };
}

/** The weighted sums of the products of each pair of some variables, from which any is fitted to others. */
export class ProductSums {
  private readonly sums: Float64Array;

  constructor(private readonly size: number) {
    this.sums = new Float64Array(size * size);
  }

  add(variables: Float64Array, weight = 1): void {
    const { sums, size } = this;
    for (let i = 0; i < size; i++) {
      const weighted = weight * variables[i];
      for (let j = i; j < size; j++) sums[i * size + j] += weighted * variables[j];
    }
  }

  sum(i: number, j: number): number {
    return this.sums[Math.min(i, j) * this.size + Math.max(i, j)];
  }

  /** The coefficients of `terms` that best give `target`. All are places among the variables. */
  fit(target: number, terms: readonly number[]) {
    const products = (i: number) => Float64Array.from(terms, (j) => this.sum(i, j));
    return solveNormalEquations(terms.map(products), products(target));
  }

  /** The sum of the products of two variables, once what `terms` explain is taken out of them. */
  residualSum(i: number, j: number, terms: readonly number[]): number {
    const { solution } = this.fit(i, terms);
    return terms.reduce((rest, term, k) => rest - solution[k] * this.sum(term, j), this.sum(i, j));
  }
}
