import fc from "fast-check";
import { expect, test } from "vitest";
import { silent } from "../../../app/common/feedback.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { RankSearch } from "../../../app/modules/fingerprint/methods/rank-search.ts";
import { percentile, sortedValid } from "../../../app/math/statistics/statistics.ts";
import { Hull } from "../../../app/modules/fingerprint/methods/hull.ts";
import {
  boundedShares,
  Solutions,
  solveAll,
} from "../../../app/modules/fingerprint/methods/mixing.ts";
import { findRegion, shareMoments } from "../../../app/modules/fingerprint/methods/region.ts";
import { shareQuantiles } from "../../../app/modules/fingerprint/methods/share-statistics.ts";
import { near } from "../../support/csv.ts";
import { isFeasible, madeUpProblem, naiveArea, naiveRegion, naiveSolutions, sum } from "./naive.ts";

const rowsOf = ({ positions, shares }) =>
  Array.from(positions, (_, i) => shares.map((values) => values[i]));
const REQUEST = { confidence: 90, axes: [0, 1] };

test.each(["sum", "none", "bounds"])(
  "the kernel agrees with plain least squares under the constraint %s",
  (constraint) => {
    const shape = fc.record({
      counts: fc.array(fc.integer({ min: 1, max: 2 }), { minLength: 2, maxLength: 6 }),
      targets: fc.integer({ min: 1, max: 10 }),
      seed: fc.nat(),
    });
    fc.assert(
      fc.property(shape, (chosen) => {
        const problem = madeUpProblem({ ...chosen, tracers: chosen.counts.length + 1, constraint });
        const expected = naiveSolutions(problem);
        const [[all], [feasible]] = [solveAll(problem, true), solveAll(problem, false)];
        const errors = rowsOf(all).flatMap((shares, i) =>
          shares.map((share, j) => Math.abs(share - expected[i][j])),
        );
        expect(errors).toHaveLength(expected.flat().length);
        expect(Math.max(...errors)).toBeLessThan(1e-7);
        const kept = [...expected.keys()].filter(
          (i) => constraint === "bounds" || isFeasible(expected[i]),
        );
        expect([...feasible.positions]).toEqual(kept);
      }),
      { numRuns: 15 },
    );
  },
);

test("a target beyond a source gets that source alone, with exact zeros", () => {
  const shares = boundedShares(
    [
      [1, 1],
      [5, 1],
      [1, 5],
    ],
    [[9, 0.5]],
    [[1, 1]],
  );
  expect(shares.map(([share]) => share)).toEqual([0, 1, 0]);
});

test("a sample that two sources share is singular, and counted", () => {
  const problem = madeUpProblem({ counts: [2, 2, 3], targets: 2, tracers: 4 });
  problem.sources[1][0] = problem.sources[0][1];
  const [block] = solveAll(problem, true);
  expect(block.singular).toBe(6);
  expect(rowsOf(block).filter((shares) => shares.every(Number.isNaN))).toHaveLength(6);
});

test.each([[[9, 8, 7]], [[5, 4, 5, 4]]])(
  "the region of sources with %j samples is that of a full sort",
  (counts) => {
    const problem = madeUpProblem({ counts, targets: 9, tracers: 7 });
    const feasible = naiveSolutions(problem).filter(isFeasible);
    const members = naiveRegion(feasible, REQUEST.confidence);
    const solutions = new Solutions(problem);
    const moments = shareMoments(solutions);
    const region = findRegion(solutions, moments, REQUEST);
    expect(moments.means).toEqual(
      near(counts.map((_, j) => sum(feasible.map((shares) => shares[j])) / feasible.length)),
    );
    expect(region).toMatchObject({
      size: members.length,
      area: expect.closeTo(naiveArea(members), 9),
    });
    const sorted = sortedValid(feasible.map(([first]) => first));
    expect(shareQuantiles(solutions, feasible.length, [2.5, 50], silent)[0]).toEqual(
      near([percentile(sorted, 2.5), percentile(sorted, 50)]),
    );
  },
);

test("solutions that do not fit into memory are solved again, to the same result", () => {
  const problem = madeUpProblem({ counts: [40, 40, 40], targets: 11, tracers: 4 });
  const [whole, ...others] = [Infinity, 1e7, 0].map((maxBytes) => {
    const solutions = new Solutions(problem, maxBytes);
    const moments = shareMoments(solutions);
    const { size, hull } = findRegion(solutions, moments, REQUEST);
    return { means: moments.means, size, hull };
  });
  expect(whole.size).toBeGreaterThan(100_000);
  expect(others).toEqual([whole, whole]);
});

test("the hull starts at the least x, runs anticlockwise and has no points inside an edge", () => {
  const hull = new Hull();
  const grid = Array.from({ length: 900 }, (_, i) => [
    (i % 30) / 58 + 0.25,
    Math.floor(i / 30) / 58,
  ]);
  for (const [x, y] of new Random(1).shuffle(grid)) hull.add(x, y);
  expect(hull.close()).toEqual([
    [0.25, 0],
    [0.75, 0],
    [0.75, 0.5],
    [0.25, 0.5],
  ]);
});

test.each([
  ["spread", 5000, (random) => random.normal()],
  ["crowded into one bin, with ties", 1_200_000, (random) => 0.5 + 1e-9 * random.below(50)],
  ["all equal", 1_200_000, () => 0],
])("ranks are found among values that are %s", (_, count, draw) => {
  const random = new Random(1);
  const values = new Float64Array(count).map(() => draw(random));
  const ranks = [0, count / 2, count - 1];
  const search = new RankSearch(count, ranks, [0, 1]);
  while (!search.done) {
    search.add(values.subarray(0, 1000));
    search.add(values.subarray(1000));
    search.endPass();
  }
  const sorted = values.toSorted();
  expect(ranks.map((rank) => search.at(rank))).toEqual(
    ranks.map((rank) => ({ value: sorted[rank], below: sorted.indexOf(sorted[rank]) })),
  );
});
