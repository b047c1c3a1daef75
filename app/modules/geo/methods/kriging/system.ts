// Ordinary kriging and kriging with external drift (Cressie 1993), from all points or from the nearest.
import type { Points } from "../../../../math/geometry/delaunay.ts";
import { PointTree } from "../../../../math/geometry/point-tree.ts";
import { inverseDistance } from "../gridding.ts";
import { Equations } from "./equations.ts";
import type { VariogramModel } from "./model.ts";

/** One array for each drift, with a value for each point or place. */
export type Drifts = readonly ArrayLike<number>[];

export interface Places {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

export interface Neighbourhood {
  /** The most points to use, the nearest by plain distance. 0 is all. */
  maxPoints?: number;
  radius?: number;
  /** With fewer points in reach, a place has no estimate. */
  minPoints?: number;
}

/** Both are NaN where there is no estimate. */
export interface Estimates {
  values: Float64Array;
  variances: Float64Array;
}

export class Kriging {
  /** Whether all points serve every place, in one system. */
  readonly global: boolean;
  /** Whether that system has no solution. Every estimate is then NaN. */
  readonly singular: boolean = false;
  private readonly points: Points;
  private readonly drifts: Drifts;
  private readonly rule: Required<Neighbourhood>;
  private readonly equations: Equations;
  /** The points from north to south, so that those out of range give leading zeros. */
  private readonly order: Int32Array;
  private finder?: NeighbourFinder;

  /** The points must be at distinct positions. A global system too large for memory is refused. */
  constructor(
    points: Points,
    drifts: Drifts,
    model: VariogramModel,
    { maxPoints = 0, radius = Infinity, minPoints = 1 }: Neighbourhood = {},
  ) {
    const { y } = points;
    this.points = points;
    this.drifts = drifts;
    this.rule = { maxPoints: maxPoints || Infinity, radius, minPoints: Math.max(1, minPoints) };
    this.global = radius === Infinity && this.rule.maxPoints >= y.length;
    this.equations = new Equations(points, drifts, model);
    this.order = Int32Array.from(y, (_, i) => i).sort((a, b) => y[b] - y[a]);
    if (this.global) this.singular = !this.equations.useAll(this.order);
  }

  /** A place with a drift of NaN is skipped. It is fastest where each place is near the one before. */
  predict({ x, y }: Places, drifts: Drifts = []): Estimates {
    const { equations } = this;
    const estimates = noEstimates(x.length);
    const places: number[] = [];
    for (let i = 0; i < x.length; i++)
      if (drifts.every((drift) => Number.isFinite(drift[i]))) places.push(i);
    if (!this.global) {
      const finder = (this.finder ??= new NeighbourFinder(this.points, this.rule, 0));
      for (const place of places) {
        finder.find(x[place], y[place]);
        if (this.estimateLocally(finder, x[place], y[place], drifts, place))
          this.keep(estimates, place);
      }
    } else if (!this.singular && this.order.length >= this.rule.minPoints)
      this.solveEach(
        places.length,
        (i, c) => equations.covariances(x[places[i]], y[places[i]], c),
        (i, v) => {
          equations.estimate(v, drifts, places[i]);
          this.keep(estimates, places[i]);
        },
      );
    return estimates;
  }

  /** The means of the same neighbours, weighted by inverse squared plain distance. */
  inverseDistance({ x, y }: Places): Float64Array {
    const valueAt = inverseDistance(this.points, { method: "idw", ...this.rule });
    return Float64Array.from(x, (_, i) => valueAt(x[i], y[i]));
  }

  /** Predicts each point from the others, by kriging and by inverse squared distance. */
  crossValidate(): Estimates & { idw: Float64Array } {
    const { order, equations } = this;
    const { x, y, z } = this.points;
    const estimates = noEstimates(x.length);
    const idw = new Float64Array(x.length);
    const finder = new NeighbourFinder(this.points, this.rule, 1);
    for (let point = 0; point < x.length; point++) {
      finder.find(x[point], y[point], point);
      let sum = 0;
      let total = 0;
      for (let i = 0; i < finder.count; i++) {
        const other = finder.indices[i];
        const weight = 1 / ((x[other] - x[point]) ** 2 + (y[other] - y[point]) ** 2);
        sum += weight * z[other];
        total += weight;
      }
      idw[point] = sum / total;
      if (!this.global && this.estimateLocally(finder, x[point], y[point], this.drifts, point))
        this.keep(estimates, point);
    }
    if (this.global && !this.singular && order.length > this.rule.minPoints)
      this.solveEach(
        order.length,
        (row, unit) => (unit.fill(0)[row] = 1),
        (row, u) => {
          equations.estimateWithout(row, u);
          this.keep(estimates, order[row]);
        },
      );
    return { ...estimates, idw };
  }

  private estimateLocally(
    { indices, count, vector }: NeighbourFinder,
    x: number,
    y: number,
    drifts: Drifts,
    place: number,
  ): boolean {
    const { equations } = this;
    if (count === 0 || !equations.use(indices, count)) return false;
    equations.covariances(x, y, vector);
    equations.factor.solve(vector);
    equations.estimate(vector, drifts, place);
    return true;
  }

  /** Has `count` vectors filled, solves them against the global factor, and has them read. */
  private solveEach(
    count: number,
    fill: (index: number, vector: Float64Array) => void,
    read: (index: number, vector: Float64Array) => void,
  ): void {
    const vectors = this.equations.fourVectors();
    for (let start = 0; start < count; start += 4) {
      const batch = vectors.slice(0, count - start);
      batch.forEach((vector, k) => fill(start + k, vector));
      this.equations.factor.solveFour(vectors);
      batch.forEach((vector, k) => read(start + k, vector));
    }
  }

  private keep({ values, variances }: Estimates, place: number): void {
    values[place] = this.equations.value;
    variances[place] = this.equations.variance;
  }
}

class NeighbourFinder {
  /** What the last search found. The count is 0 if too few points were in reach. */
  readonly indices: Int32Array;
  count = 0;
  /** Room for a number for each neighbour. */
  readonly vector: Float64Array;
  private readonly tree: PointTree;
  private readonly rule: Required<Neighbourhood>;

  /** `spare` is 1 if searches will leave a point out. */
  constructor({ x, y }: Points, rule: Required<Neighbourhood>, spare: 0 | 1) {
    const count = Math.max(rule.maxPoints, rule.minPoints) + spare;
    this.rule = rule;
    this.tree = new PointTree(
      { x, y, z: Float64Array.from(x, (_, i) => i) },
      { count: rule.maxPoints >= x.length ? Infinity : count, radiusX: rule.radius },
    );
    this.indices = new Int32Array(this.tree.values.length);
    this.vector = new Float64Array(this.indices.length);
  }

  find(x: number, y: number, without = -1): void {
    const { tree, indices, rule } = this;
    const found = tree.search(x, y);
    let count = 0;
    for (let i = 0; i < found; i++)
      if (tree.values[i] !== without) indices[count++] = tree.values[i];
    this.count = count < rule.minPoints ? 0 : Math.min(count, rule.maxPoints);
  }
}

function noEstimates(count: number): Estimates {
  return {
    values: new Float64Array(count).fill(NaN),
    variances: new Float64Array(count).fill(NaN),
  };
}
