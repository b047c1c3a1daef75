// Least-squares polynomials through the valid samples of a grid or a line: the mean, a plane, and
// higher forms. The normal equations are gathered row by row in a Legendre basis.
import type { Window } from "../../../math/grid/grid.ts";
import { solveNormalEquations } from "../../../math/statistics/least-squares.ts";

export const MAX_DEGREE = 20;

/** A total degree, or the highest power of x and of y each on its own. */
export type Form = number | readonly number[];

interface Samples {
  columns: number;
  rows: number;
  values: Float64Array;
}

export interface PolynomialFit {
  /** False if the samples leave some term open, as when they lie on one line. */
  determined: boolean;
  /** Takes the polynomial from the values of a grid of the same size, in place. */
  subtractFrom(values: Float64Array): void;
}

export function termsOf(form: Form): [a: number, b: number][] {
  const [inX, inY] = typeof form === "number" ? [form, form] : form;
  const terms: [number, number][] = [];
  for (let b = 0; b <= inY; b++) {
    for (let a = 0; a <= (typeof form === "number" ? form - b : inX); a++) terms.push([a, b]);
  }
  return terms;
}

/** Legendre's polynomials at each index of an axis, on which `count` from `first` span [-1, 1]. */
class Basis {
  readonly orders: Float64Array[] = [];
  private whole?: Float64Array;
  private static last?: { key: string; basis: Basis };

  /** Line after line asks for the same one. */
  static of(length: number, first: number, count: number, degree: number): Basis {
    const key = [length, first, count, degree].join();
    if (Basis.last?.key === key) return Basis.last.basis;
    const basis = new Basis(length, first, count, degree);
    if (length > 1) Basis.last = { key, basis };
    return basis;
  }

  private constructor(
    length: number,
    private readonly first: number,
    private readonly count: number,
    degree: number,
  ) {
    for (let n = 0; n <= degree; n++) {
      const order = new Float64Array(length).fill(1);
      const [previous, before = previous] = [this.orders[n - 1], this.orders[n - 2]];
      for (let i = 0; n > 0 && i < length; i++) {
        const u = (2 * (i - first) - (count - 1)) / Math.max(1, count - 1);
        order[i] = ((2 * n - 1) * u * previous[i] - (n - 1) * before[i]) / n;
      }
      this.orders.push(order);
    }
  }

  /** The sums, over some indices, of the products of each two orders. */
  private products(indices: Uint32Array): Float64Array {
    const size = this.orders.length;
    const sums = new Float64Array(size * size);
    for (let a = 0; a < size; a++) {
      for (let c = 0; c <= a; c++) {
        const [one, other] = [this.orders[a], this.orders[c]];
        let sum = 0;
        for (let k = 0; k < indices.length; k++) sum += one[indices[k]] * other[indices[k]];
        sums[a * size + c] = sums[c * size + a] = sum;
      }
    }
    return sums;
  }

  /** The same over the valid samples of a row, by way of its gaps where those are fewer. */
  productsOver(valid: Uint32Array, gaps: Uint32Array): Float64Array {
    if (valid.length < gaps.length) return this.products(valid);
    this.whole ??= this.products(new Uint32Array(this.count).map((_, i) => this.first + i));
    return this.products(gaps).map((sum, i) => this.whole![i] - sum);
  }
}

/** The least window that holds every valid sample. */
export function validWindow({ columns, rows, values }: Samples): Window | undefined {
  let [left, right, first, last] = [columns, -1, -1, -1];
  for (let row = 0; row < rows; row++) {
    let [low, high] = [0, columns - 1];
    while (low < columns && Number.isNaN(values[row * columns + low])) low++;
    if (low === columns) continue;
    while (Number.isNaN(values[row * columns + high])) high--;
    [left, right, last] = [Math.min(left, low), Math.max(right, high), row];
    if (first < 0) first = row;
  }
  if (first < 0) return undefined;
  return { column: left, row: first, columns: right - left + 1, rows: last - first + 1 };
}

/** The sum of the line's valid samples, less the datum, each times its weight. */
function weightedSum(line: Float64Array, datum: number, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < line.length; i++) {
    if (!Number.isNaN(line[i])) sum += (line[i] - datum) * weights[i];
  }
  return sum;
}

let indexRoom = new Uint32Array();

/** The indices of a row's valid samples and of its gaps, which hold until the next call. */
function sortOut(line: Float64Array, { column, columns }: Window) {
  if (indexRoom.length < columns) indexRoom = new Uint32Array(columns);
  const indices = indexRoom;
  let [valid, gaps] = [0, columns];
  for (let i = column; i < column + columns; i++) {
    if (Number.isNaN(line[i])) indices[--gaps] = i;
    else indices[valid++] = i;
  }
  return { valid: indices.subarray(0, valid), gaps: indices.subarray(valid, columns) };
}

/** Gives nothing if there are fewer valid samples than terms. */
export function fitPolynomial(samples: Samples, form: Form): PolynomialFit | undefined {
  const { columns, rows, values } = samples;
  const window = validWindow(samples);
  if (!window) return undefined;
  const terms = termsOf(form);
  const [inX, inY] = typeof form === "number" ? [form, form] : form;
  const across = Basis.of(columns, window.column, window.columns, inX);
  const along = Basis.of(rows, window.row, window.rows, inY).orders;
  // Heights about one of their own keep their digits, and a constant surface fits exactly.
  const datum = values.find((value) => !Number.isNaN(value))!;

  const matrix = terms.map(() => new Float64Array(terms.length));
  const right = new Float64Array(terms.length);
  const powersOfX = terms.map(([a]) => a);
  let count = 0;
  for (let row = window.row; row < window.row + window.rows; row++) {
    const line = values.subarray(row * columns, (row + 1) * columns);
    const { valid, gaps } = sortOut(line, window);
    const products = across.productsOver(valid, gaps);
    const sums = across.orders.map((order) => weightedSum(line, datum, order));
    const inRow = terms.map(([, b]) => along[b][row]);
    powersOfX.forEach((a, i) => {
      right[i] += sums[a] * inRow[i];
      for (let k = 0; k < terms.length; k++) {
        matrix[i][k] += products[a * (inX + 1) + powersOfX[k]] * inRow[i] * inRow[k];
      }
    });
    count += valid.length;
  }
  if (count < terms.length) return undefined;
  const { solution, determined } = solveNormalEquations(matrix, right);

  function subtractFrom(target: Float64Array): void {
    for (let row = 0; row < rows; row++) {
      const line = target.subarray(row * columns, (row + 1) * columns);
      const factors = new Float64Array(inX + 1);
      terms.forEach(([a, b], i) => (factors[a] += solution[i] * along[b][row]));
      for (let a = 0; a <= inX; a++) {
        const [order, factor, offset] = [across.orders[a], factors[a], a === 0 ? datum : 0];
        for (let i = 0; i < columns; i++) line[i] = line[i] - offset - factor * order[i];
      }
    }
  }
  return { determined, subtractFrom };
}

/** Takes its own polynomial from a line, in place. One with too few samples becomes no-data. */
export function levelLine(values: Float64Array, degree: number): void {
  const fit = fitPolynomial({ columns: values.length, rows: 1, values }, [degree, 0]);
  if (fit) fit.subtractFrom(values);
  else values.fill(NaN);
}
