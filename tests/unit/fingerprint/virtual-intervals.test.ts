import { expect, test } from "vitest";
import { Random } from "../../../app/math/statistics/random.ts";
import { IntervalScores } from "../../../app/modules/fingerprint/methods/interval-scores.ts";
import { csvFile } from "../../support/csv.ts";
import { runTool } from "../../support/run-tool.ts";

function run(params, samplesEach = 12) {
  const random = new Random(1);
  const centres = { A: [20, 20, 30], B: [30, 20, 20], C: [20, 30, 25] };
  const rows = Object.entries(centres).flatMap(([name, centre]) =>
    Array.from({ length: samplesEach }, () => [name, ...centre.map((x) => x + random.normal())]),
  );
  const samples = csvFile([["group", "a", "b", "c"], ...rows]);
  return runTool("fingerprint.virtual-mixtures", { samples, step: 0.25, draws: 200, ...params });
}

test("an interval includes its ends, and the CRPS is that of its definition", () => {
  const scores = new IntervalScores(100);
  scores.add(0, Float64Array.of(0, 1));
  // E|X − a| − E|X − X′| / 2
  expect(scores.scores()).toEqual({ coverage: 100, coverage50: 0, width: 1, crps: 0.5 - 0.25 });
});

test("intervals from the means alone are too narrow, and the others are not", async () => {
  const plain = await run({});
  expect(plain.values).not.toHaveProperty("coverage");
  for (const intervals of ["means", "samples", "bayes"]) {
    const { values, warnings } = await run({ intervals });
    expect(values).toMatchObject({ innerMixtures: 36, mae: plain.values.mae });
    expect(values.coverage < 85).toBe(intervals === "means");
    expect(/coverage/.test(warnings.join())).toBe(intervals === "means");
  }
});

test("intervals that cannot be tested are refused", async () => {
  await expect(run({ intervals: "samples", step: 0.5 })).rejects.toThrow(/at most 1\/3/);
  await expect(run({ intervals: "bayes" }, 2)).rejects.toThrow(/one sample/);
});
