// The kriging equations of one set of neighbours, solved as generalised least squares (Cressie 1993, 3.4).
// With C = LLᵀ, L⁻¹F = QR, w = L⁻¹z, v = L⁻¹c and g = R⁻ᵀf₀:
//   ŷ = vᵀ(w − QQᵀw) + gᵀQᵀw,   σ² = C(0) − vᵀv + |g − Qᵀv|²
import type { Points } from "../../../../math/geometry/delaunay.ts";
import { Cholesky, type Four } from "./cholesky.ts";
import { anisotropicDistance, covariance, type VariogramModel } from "./model.ts";

/** A drift is redundant if the terms before it leave no more than this share of its squares. */
const COLLINEAR = 1e-14;
/** Shares of a variance below this are rounding errors. */
const ROUNDING = 1e-12;

export class Equations {
  readonly factor = new Cholesky();
  /** The last estimate. */
  value = NaN;
  variance = NaN;
  /** The neighbours' indices among the points, in the order of the factor's rows. */
  private readonly members: Int32Array;
  private readonly points: Points;
  private readonly drifts: readonly ArrayLike<number>[];
  private readonly driftMeans: number[];
  private readonly model: VariogramModel;
  private readonly distance: (dx: number, dy: number) => number;
  /** The columns of Q, and then w − QQᵀw. */
  private readonly columns: Float64Array[];
  /** The columns of R, and then Qᵀw. */
  private readonly loadings: Float64Array[];
  private readonly g: Float64Array;
  private readonly scratch: Float64Array;
  /** For each point: 1 if it is a member, plus 2 while it is wanted as one. */
  private readonly marks: Uint8Array;
  private solvable = false;

  constructor(points: Points, drifts: readonly ArrayLike<number>[], model: VariogramModel) {
    const count = points.x.length;
    const terms = drifts.length + 1;
    this.points = points;
    this.drifts = drifts;
    this.driftMeans = drifts.map((drift) => Array.from(drift).reduce((a, b) => a + b, 0) / count);
    this.model = { ...model };
    this.distance = anisotropicDistance(model);
    this.members = new Int32Array(count);
    this.marks = new Uint8Array(count);
    this.columns = Array.from({ length: terms + 1 }, () => new Float64Array(count));
    this.loadings = this.columns.map(() => new Float64Array(terms));
    this.g = new Float64Array(terms);
    this.scratch = new Float64Array(count);
  }

  /** Makes every point a neighbour, in the given order and for good. Returns false if that is singular. */
  useAll(order: Int32Array): boolean {
    const { factor, points, model } = this;
    factor.reserve(order.length);
    this.members.set(order);
    const rows = this.fourVectors();
    for (let start = 0; start < order.length; start += 4) {
      const batch = order.subarray(start, start + 4);
      batch.forEach((point, k) =>
        this.covariances(points.x[point], points.y[point], rows[k], start + k),
      );
      factor.solveFour(rows);
      for (let k = 0; k < batch.length; k++)
        if (!factor.append(rows[k], model.nugget + model.sill, start)) return false;
    }
    return this.fitTrend();
  }

  /** Changes the neighbours, keeping the work done for those that stay. Returns false if they are singular. */
  use(wanted: Int32Array, count: number): boolean {
    const { factor, members, marks, points, model, scratch } = this;
    let staying = 0;
    for (let i = 0; i < count; i++) staying += marks[wanted[i]];
    if (staying === count && count === factor.size) return this.solvable;
    factor.reserve(count);
    // Where most neighbours leave, it is quicker to start afresh.
    if (2 * staying > factor.size) for (let i = 0; i < count; i++) marks[wanted[i]] |= 2;
    for (let row = factor.size - 1; row >= 0; row--) {
      if (marks[members[row]] & 2) continue;
      marks[members[row]] = 0;
      for (let i = row + 1; i < factor.size; i++) members[i - 1] = members[i];
      factor.remove(row);
    }
    for (let i = 0; i < count; i++) marks[wanted[i]] &= 1;
    for (let i = 0; i < count; i++) {
      const point = wanted[i];
      if (marks[point]) continue;
      this.covariances(points.x[point], points.y[point], scratch);
      if (!factor.append(scratch, model.nugget + model.sill)) return (this.solvable = false);
      members[factor.size - 1] = point;
      marks[point] = 1;
    }
    return (this.solvable = this.fitTrend());
  }

  fourVectors(): Four {
    return [0, 1, 2, 3].map(() => new Float64Array(this.members.length)) as Four;
  }

  /** Fills `c` with the covariances between a place and the first `count` neighbours. */
  covariances(atX: number, atY: number, c: Float64Array, count = this.factor.size): void {
    const { members, model, distance } = this;
    const { x, y } = this.points;
    for (let i = 0; i < count; i++)
      c[i] = covariance(model, distance(x[members[i]] - atX, y[members[i]] - atY));
  }

  /** Sets `value` and `variance` from v = L⁻¹c, at the place whose drifts have the index `place`. */
  estimate(v: Float64Array, drifts: readonly ArrayLike<number>[], place: number): void {
    const { columns, loadings, g } = this;
    const { size } = this.factor;
    const terms = g.length;
    const total = this.model.nugget + this.model.sill;
    let value = dot(v, columns[terms], size);
    let variance = total - dot(v, v, size);
    for (let k = 0; k < terms; k++) {
      const term = k === 0 ? 1 : drifts[k - 1][place] - this.driftMeans[k - 1];
      g[k] = (term - dot(loadings[k], g, k)) / loadings[k][k];
      value += g[k] * loadings[terms][k];
      variance += (g[k] - dot(columns[k], v, size)) ** 2;
    }
    this.value = value;
    this.variance = variance < ROUNDING * total ? 0 : variance;
  }

  /**
   * Sets `value` and `variance` for a neighbour from all the others (Dubrule 1983), given u = L⁻¹e
   * for its unit vector e. Both are NaN where the trend cannot be fitted without it.
   */
  estimateWithout(row: number, u: Float64Array): void {
    const { size } = this.factor;
    const terms = this.g.length;
    const whole = dot(u, u, size);
    let precision = whole;
    for (let k = 0; k < terms; k++) precision -= dot(this.columns[k], u, size) ** 2;
    this.variance = precision > ROUNDING * whole ? 1 / precision : NaN;
    this.value =
      this.points.z[this.members[row]] - dot(u, this.columns[terms], size) * this.variance;
  }

  /** Modified Gram-Schmidt on L⁻¹(1, drifts, z). Returns false if the drifts are collinear. */
  private fitTrend(): boolean {
    const { columns, loadings, members, factor } = this;
    const { size } = factor;
    const terms = this.g.length;
    if (size < terms) return false;
    for (let k = 0; k <= terms; k++) {
      const column = columns[k];
      if (k === 0) column.fill(1, 0, size);
      else {
        const source = k === terms ? this.points.z : this.drifts[k - 1];
        const centre = k === terms ? 0 : this.driftMeans[k - 1];
        for (let i = 0; i < size; i++) column[i] = source[members[i]] - centre;
      }
      factor.solve(column);
      const whole = dot(column, column, size);
      for (let j = 0; j < k; j++) {
        const earlier = columns[j];
        const loading = (loadings[k][j] = dot(earlier, column, size));
        for (let i = 0; i < size; i++) column[i] -= loading * earlier[i];
      }
      if (k === terms) break;
      const left = dot(column, column, size);
      if (!(left > COLLINEAR * whole)) return false;
      const scale = 1 / (loadings[k][k] = Math.sqrt(left));
      for (let i = 0; i < size; i++) column[i] *= scale;
    }
    return true;
  }
}

function dot(a: Float64Array, b: Float64Array, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[i] * b[i];
  return sum;
}
