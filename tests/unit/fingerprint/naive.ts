// The methods written plainly, one combination at a time, to hold the fast ones against.
import { inverse, Matrix, solve } from "ml-matrix";
import { Random } from "../../../app/math/statistics/random.ts";

export const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Log-normal sources, and targets that are noisy mixtures of their means. */
export function madeUpProblem({ counts, targets, tracers, seed = 1, constraint = "sum" }) {
  const random = new Random(seed);
  const about = (values, spread) =>
    values.map((value) => value * Math.exp(spread * random.normal()));
  const means = counts.map(() => about(Array(tracers).fill(100), 0.7));
  const middle = means[0].map((_, i) => sum(means.map((row) => row[i])) / counts.length);
  const rows = Array.from({ length: targets }, () => about(middle, 0.1));
  return {
    sources: counts.map((count, j) => Array.from({ length: count }, () => about(means[j], 0.25))),
    targets: rows,
    weights: rows.map((row) => row.map((value) => 1 / value)),
    constraint,
  };
}

function leastSquares(columns, target, weights, sumToOne) {
  if (sumToOne && columns.length === 1) return [1];
  const base = sumToOne ? columns.at(-1) : target.map(() => 0);
  const weighted = (row) => row.map((value, i) => weights[i] * (value - base[i]));
  const design = new Matrix((sumToOne ? columns.slice(0, -1) : columns).map(weighted)).transpose();
  const shares = solve(design, Matrix.columnVector(weighted(target))).to1DArray();
  return sumToOne ? [...shares, 1 - sum(shares)] : shares;
}

/** The best solution without negative shares, over all subsets of the sources. */
function bounded(columns, target, weights) {
  let best = { misfit: Infinity };
  for (let subset = 1; subset < 2 ** columns.length; subset++) {
    const used = [...columns.keys()].filter((j) => subset & (1 << j));
    const own = leastSquares(
      used.map((j) => columns[j]),
      target,
      weights,
      true,
    );
    const shares = columns.map((_, j) => own[used.indexOf(j)] ?? 0);
    const misfit = sum(
      target.map((y, i) => (weights[i] * (sum(shares.map((p, j) => p * columns[j][i])) - y)) ** 2),
    );
    if (own.every((share) => share >= 0) && misfit < best.misfit) best = { misfit, shares };
  }
  return best.shares;
}

/** The shares of every combination, in odometer order. */
export function naiveSolutions({ sources, targets, weights, constraint }) {
  const choices = sources.reduce(
    (all, rows) => all.flatMap((chosen) => rows.map((row) => [...chosen, row])),
    [[]],
  );
  return choices.flatMap((columns) =>
    targets.map((target, k) =>
      constraint === "bounds"
        ? bounded(columns, target, weights[k])
        : leastSquares(columns, target, weights[k], constraint === "sum"),
    ),
  );
}

export const isFeasible = (shares) => shares.every((share) => share > 0 && share < 1);

/** The solutions nearest to their mean, by a full sort. */
export function naiveRegion(solutions, confidence) {
  const points = new Matrix(solutions.map((shares) => shares.slice(0, -1))).center("column");
  const metric = inverse(points.transpose().mmul(points));
  const distances = points.mmul(metric).mul(points).sum("row");
  const order = [...solutions.keys()].sort((a, b) => distances[a] - distances[b]);
  return order.slice(0, Math.floor((confidence * solutions.length) / 100)).map((i) => solutions[i]);
}

/** The area of the convex hull in the plane of the first two shares, by gift wrapping. */
export function naiveArea(points) {
  const turn = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const start = points.reduce((a, b) => (b[0] < a[0] ? b : a));
  let [corner, area] = [start, 0];
  do {
    const from = corner;
    corner = points.reduce((next, point) =>
      next === from || turn(from, next, point) < 0 ? point : next,
    );
    area += turn(start, from, corner) / 2;
  } while (corner !== start);
  return area;
}
