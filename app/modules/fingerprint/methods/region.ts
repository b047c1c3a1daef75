// The confidence region of the feasible solutions (Clarke and Minella 2016): those nearest to their
// mean in Mahalanobis distance, and the convex hull of those.
import { Matrix } from "ml-matrix";
import type { Point } from "../../../contract/data.ts";
import { silent, step, type Feedback } from "../../../common/feedback.ts";
import { closeRing, signedArea } from "../../../math/geometry/geometry.ts";
import { RankSearch } from "./rank-search.ts";
import { Hull } from "./hull.ts";
import { whitening } from "./matrices.ts";
import type { Block, Solutions } from "./mixing.ts";

export interface ShareMoments {
  feasible: number;
  singular: number;
  /** By source. NaN with too few solutions. */
  means: number[];
  covariance: Matrix;
}

function sumAbout(values: Float64Array, origin: number): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] - origin;
  return sum;
}

function productsAbout(a: Float64Array, aOrigin: number, b: Float64Array, bOrigin: number): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - aOrigin) * (b[i] - bOrigin);
  return sum;
}

export function shareMoments(solutions: Solutions, feedback?: Feedback): ShareMoments {
  const m = solutions.problem.sources.length;
  const sums = new Array<number>(m).fill(0);
  const products = sums.map(() => sums.slice());
  // Sums about the first solution keep their digits, and are exactly 0 for a share that never varies.
  let origin = sums.map(() => NaN);
  let [feasible, singular] = [0, 0];
  for (const block of solutions.blocks(feedback)) {
    const { shares, positions } = block;
    if (feasible === 0 && positions.length > 0) origin = shares.map(([first]) => first);
    feasible += positions.length;
    singular += block.singular;
    for (let j = 0; j < m; j++) {
      sums[j] += sumAbout(shares[j], origin[j]);
      for (let k = 0; k <= j; k++)
        products[j][k] += productsAbout(shares[j], origin[j], shares[k], origin[k]);
    }
  }
  const entry = (j: number, k: number) =>
    (products[Math.max(j, k)][Math.min(j, k)] - (sums[j] * sums[k]) / feasible) / (feasible - 1);
  const covariance = new Matrix(sums.map((_, j) => sums.map((_, k) => entry(j, k))));
  return {
    feasible,
    singular,
    means: sums.map((sum, j) => origin[j] + sum / feasible),
    covariance,
  };
}

type Measure = (block: Block) => Float64Array;

/** Gives the squared distances of a block's solutions, in an array that is used again for the next. */
function distanceMeasure(means: number[], whiten: Matrix): Measure {
  let [distances, axis] = [new Float64Array(0), new Float64Array(0)];
  return ({ shares, positions: { length } }) => {
    if (length > distances.length)
      [distances, axis] = [new Float64Array(length), new Float64Array(length)];
    distances.fill(0, 0, length);
    for (let j = 0; j < whiten.rows; j++) {
      axis.fill(0, 0, length);
      for (let k = 0; k < j; k++) addScaled(axis, shares[k], means[k], whiten.get(j, k));
      addSquares(distances, axis, shares[j], means[j], whiten.get(j, j));
    }
    return distances.subarray(0, length);
  };
}

function addScaled(sums: Float64Array, values: Float64Array, mean: number, factor: number): void {
  for (let i = 0; i < values.length; i++) sums[i] += factor * (values[i] - mean);
}

function addSquares(
  sums: Float64Array,
  partial: Float64Array,
  values: Float64Array,
  mean: number,
  factor: number,
): void {
  for (let i = 0; i < values.length; i++) {
    const whole = partial[i] + factor * (values[i] - mean);
    sums[i] += whole * whole;
  }
}

/** Tells the members of a region, for one pass over the feasible solutions in their order. */
export class Membership {
  constructor(
    readonly measure: Measure,
    private readonly limit: number,
    /** How many of the solutions at exactly the limit still belong. */
    private ties: number,
  ) {}

  admits(distance: number): boolean {
    return distance < this.limit || (distance === this.limit && this.ties-- > 0);
  }
}

export interface Region {
  size: number;
  hull: Point[];
  /** For two sources, the length of the range of the first share. */
  area: number;
  membership(): Membership;
}

export interface RegionRequest {
  /** In percent. */
  confidence: number;
  /** The two sources in whose plane the hull lies. */
  axes: [number, number];
}

function addMembers(
  hull: Hull,
  members: Membership,
  distances: Float64Array,
  xs: Float64Array,
  ys: Float64Array,
): void {
  for (let i = 0; i < distances.length; i++) {
    if (members.admits(distances[i])) hull.add(xs[i], ys[i]);
  }
}

function outline(
  solutions: Solutions,
  members: Membership,
  [across, up]: [number, number],
  feedback: Feedback,
) {
  const twoSources = solutions.problem.sources.length === 2;
  const hull = new Hull();
  for (const block of solutions.blocks(feedback)) {
    const distances = members.measure(block);
    const xs = block.shares[across];
    addMembers(hull, members, distances, xs, twoSources ? xs.map((x) => 1 - x) : block.shares[up]);
  }
  const corners = hull.close();
  if (!twoSources) return { hull: corners, area: Math.abs(signedArea(closeRing(corners))) };
  const [low, high] = [corners[0], corners.at(-1)!];
  return { hull: [low, high], area: high[0] - low[0] };
}

/** None if the feasible solutions are too few, or lie in too few dimensions. */
export function findRegion(
  solutions: Solutions,
  { feasible, means, covariance }: ShareMoments,
  { confidence, axes }: RegionRequest,
  feedback: Feedback = silent,
): Region | undefined {
  const m = means.length;
  // The margin keeps 64.1 % of 1000 from being rounded down to 640.
  const size = Math.floor(((confidence * feasible) / 100) * (1 + 1e-15));
  const whiten = feasible > m && size >= m && whitening(covariance.subMatrix(0, m - 2, 0, m - 2));
  if (!whiten) return undefined;

  const measure = distanceMeasure(means, whiten);
  // The squared distances have a mean of m − 1.
  const search = new RankSearch(feasible, [size - 1], [0, 10 * m]);
  for (let pass = 0; !search.done; pass++) {
    const progress = pass < 2 ? step(feedback, pass / 3, (pass + 1) / 3) : silent;
    for (const block of solutions.blocks(progress)) search.add(measure(block));
    search.endPass();
  }
  const { value: limit, below } = search.at(size - 1);
  const membership = () => new Membership(measure, limit, size - below);
  return { size, membership, ...outline(solutions, membership(), axes, step(feedback, 2 / 3, 1)) };
}
