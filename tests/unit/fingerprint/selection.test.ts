import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { silent } from "../../../app/common/feedback.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { tracerAgreement } from "../../../app/modules/fingerprint/methods/consistency.ts";
import {
  drawEquations,
  ExactSolver,
  LeaveOneOutSolver,
} from "../../../app/modules/fingerprint/methods/mixing-equations.ts";
import { columnsOf, csvFile, near } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";

/** Made-up means of three sources, and a target of 50, 30 and 20 % in all but the last two. */
const TRACERS = {
  a: [10, 30, 10, 16],
  b: [10, 10, 50, 18],
  c: [40, 20, 10, 28],
  d: [5, 25, 45, 19],
  dissenting: [10, 20, 30, 28],
  depleted: [100, 500, 200, 99.5],
};

function select(params = {}, tracers = TRACERS, { withTarget = true } = {}) {
  const random = new Random(3);
  const columns = Object.values(tracers);
  // Each source's samples lie in pairs about its mean.
  const sources = [0, 1, 2].flatMap((s) =>
    [1, 2, 3, 4].flatMap(() => {
      const offsets = columns.map(() => random.normal());
      return [1, -1].map((sign) => [
        "ABC"[s],
        ...columns.map((means, i) => means[s] + sign * offsets[i]),
      ]);
    }),
  );
  const target = withTarget ? [["Target", ...columns.map((means) => means[3])]] : [];
  const samples = csvFile([["group", ...Object.keys(tracers)], ...sources, ...target]);
  return runTool("fingerprint.select-tracers", { samples, draws: 200, ...params });
}

test.each([2, 3, 6])("the small solvers agree with a general one for %i sources", (m) => {
  const random = new Random(m);
  const rows = Array.from({ length: m + 1 }, () =>
    Float64Array.from({ length: m }, () => random.normal()),
  );
  const fit = (equations) => {
    const left = new Matrix(equations.map((row) => [...row.slice(0, -1)]));
    const right = Matrix.columnVector(equations.map((row) => row.at(-1)));
    const free = solve(left, right);
    const squares = left.mmul(free).sub(right).norm() ** 2;
    return { shares: [...free.to1DArray(), 1 - free.sum()], squares };
  };
  const exact = new ExactSolver(m);
  expect(exact.solve(rows.slice(2), 0)).toBe(true);
  expect([...exact.shares]).toEqual(near(fit(rows.slice(2)).shares));
  expect(exact.solve([new Float64Array(m), ...rows.slice(3)], 0)).toBe(false);

  const solver = new LeaveOneOutSolver(m);
  rows.forEach((row, i) => solver.setRow(i, row, 0));
  expect(solver.solve()).toBe(true);
  for (const i of rows.keys()) {
    const { shares, squares } = fit(rows.toSpliced(i, 1));
    expect([solver.sumsOfSquares[i], ...solver.sharesWithout(i)]).toEqual(
      near([squares, ...shares]),
    );
  }
});

test("a drawn mean follows Student's distribution", () => {
  // The span is 4, and the first mean's standard error 1. On 3 degrees, 5 % lie beyond ± 3.182.
  const tracer = { means: [0, 0], sds: [2, 0], counts: [4, 4], target: 0 };
  const { drawn } = drawEquations(tracer, 20000, new Random(1));
  expect(drawn.filter((value) => Math.abs(4 * value) > 3.182).length / 20000).toBeCloseTo(0.05, 2);
});

test("tracers of one mixture are consistent, and those that contradict it lose their debates", async () => {
  const { values, paths, charts } = await select({}, { ...TRACERS, flat: [7, 7, 7, 7.1] });
  expect(values.consistent).toEqual(expect.arrayContaining(["a", "b", "c", "d"]));
  expect(values.consistent).not.toContain("dissenting");
  const sets = columnsOf(paths.sets);
  expect(sets.tracers[0]).toBe(values.bestSet.join(" "));
  expect([sets.p1[0], sets.p2[0], sets.p3[0]]).toEqual(near([0.5, 0.3, 0.2]));
  expect(sets.spread).toEqual(sets.spread.toSorted((a, b) => a - b));
  const { cr, ci, cts_error } = columnsOf(paths.tests);
  expect(cts_error.slice(0, 4)).toEqual(near([0, 0, 0, 0]));
  expect(Math.min(...cr.slice(0, 4))).toBeGreaterThan(Math.max(cr[4], cr[5]));
  expect(ci[0]).toBeGreaterThan(ci[5]);
  expect(charts.map(({ title }) => title)).toContain("Conservativeness against consensus");
});

test("a tracer that no mixture can match stays selected, but is not recommended", async () => {
  const { values, paths, warnings, notes, next } = await select({ rangeTest: "none" });
  expect(values.selected[0]).toBe("depleted");
  expect(columnsOf(paths.tests).outside_means).toEqual([0, 0, 0, 0, 0, 1]);
  expect(warnings).toEqual([expect.stringMatching(/no mixture.*"depleted" \(1 of 1\)/)]);
  expect(values.recommended).not.toContain("depleted");
  expect(notes[0]).toMatch(/not with the selected tracers.* in depleted/);
  expect(next[0]).toMatchObject({
    tool: "fingerprint.unmix-bayes",
    params: { tracers: values.recommended },
  });
  expect(next[0].params).not.toHaveProperty("draws");
  expect(next.filter(({ params }) => params.tracers.includes("depleted"))).toMatchObject([
    { label: "Unmix with the selected tracers, despite depleted" },
  ]);
});

test("with no possible shares, nothing is consistent or recommended", async () => {
  const tracers = { a: TRACERS.a, depleted: TRACERS.depleted };
  const { values, warnings, notes } = await select({ rangeTest: "none" }, tracers);
  expect(values).toMatchObject({ recommended: [], consistent: [], bestSet: [] });
  expect(warnings).toContainEqual(expect.stringMatching(/No tracers are consistent/));
  expect(notes).toEqual([expect.stringMatching(/No list can be recommended/)]);
});

test("the range test on standard deviations includes its ends", async () => {
  const samples = csvFile([
    ["group", "end", "beyond", "low"],
    ...[1, 3, 5, 11, 12, 13].map((value) => [value < 10 ? "A" : "B", value, value, value]),
    ["Target", 13, 13.1, 1.5],
  ]);
  const { paths } = await runTool("fingerprint.select-tracers", { samples, rangeTest: "sd" });
  expect(columnsOf(paths.tests).in_range).toEqual([1, 0, 1]);
});

test.each([
  [{ consistency: false }, true],
  [{}, false],
])("the scores are empty when switched off or without targets %#", async (params, withTarget) => {
  const { values, paths } = await select(params, TRACERS, { withTarget });
  expect(values.consistent).toEqual([]);
  expect(columnsOf(paths.tests).ci).toEqual(Array(6).fill(null));
  expect(paths.sets).toBeUndefined();
});

test("a constant tracer gets no scores, and too many sets are not tried", () => {
  const random = new Random(1);
  const tracer = (mean, sd) => ({
    means: Array.from({ length: 6 }, mean),
    sds: Array(6).fill(sd),
    counts: Array(6).fill(5),
    target: 0.5,
  });
  const tracers = Array.from({ length: 30 }, () => tracer(() => random.uniform(), 0.1));
  const found = tracerAgreement([tracer(() => 0.5, 0), ...tracers], { draws: 10, seed: 1 }, silent);
  expect(found).toMatchObject({ hasTooManySets: true, sets: [], consistent: [] });
  expect(found.scores[0]).toEqual({ conservativeness: NaN, consensus: NaN, error: NaN });
  expect(found.scores[1].consensus).toBeGreaterThan(0);
});
