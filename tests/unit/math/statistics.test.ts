import { expect, test } from "vitest";
import { Random } from "../../../app/math/statistics/random.ts";
import {
  Correlation,
  histogram,
  Moments,
  normalQuantile,
  percentile,
  sortedValid,
  summarise,
} from "../../../app/math/statistics/statistics.ts";

test("moments skip no-data, and keep their digits far from zero", () => {
  const summary = new Moments()
    .add([1e9 + 1, NaN])
    .add([])
    .add([1e9 + 2, 1e9 + 3])
    .summary();
  expect(summary).toEqual({
    count: 3,
    min: 1e9 + 1,
    max: 1e9 + 3,
    mean: 1e9 + 2,
    stdDev: Math.sqrt(2 / 3),
    sampleStdDev: 1,
  });
  expect(summarise([NaN]).mean).toBeNaN();
});

test("a correlation takes only whole pairs, and is undefined for a constant", () => {
  expect(new Correlation().add([NaN, 1, 2], [5, 4, 2]).add([3, 9], [0, NaN]).value()).toBeCloseTo(
    -1,
    14,
  );
  expect(new Correlation().add([1, 2], [3, 3]).value()).toBeNaN();
});

test("percentiles are linear between the sorted values", () => {
  const sorted = sortedValid([30, NaN, 10, 100, 20]);
  expect([0, 50, 90, 100].map((p) => percentile(sorted, p))).toEqual([
    10,
    25,
    expect.closeTo(79, 10),
    100,
  ]);
});

test("a bin holds its lower limit, and the last one its upper limit too", () => {
  expect(histogram([0, 1, 2, 3, 4, 5, NaN], 2, [0, 4]).counts).toEqual([2, 3]);
  expect(histogram([7, 7], 1)).toEqual({ edges: [6.5, 7.5], counts: [2] });
});

test("normal quantiles match the tables", () => {
  expect([0.5, 0.975, 0.0005].map(normalQuantile)).toEqual([
    0,
    expect.closeTo(1.959963984540054, 12),
    expect.closeTo(-3.2905267314919, 10),
  ]);
});

test("random numbers follow their seed and stream, and their distributions", () => {
  const first = (...seed) => new Random(...seed).uniform();
  expect(first(1)).toBe(first(1));
  expect(new Set([first(1), first(2), first(1, 1), first(-1), first(2 ** 32 + 1)]).size).toBe(5);
  const random = new Random(1);
  const draws = (draw) => summarise(Array.from({ length: 20_000 }, draw));
  expect(draws(() => random.normal())).toMatchObject({
    mean: expect.closeTo(0, 1.4),
    stdDev: expect.closeTo(1, 1.4),
  });
  expect(draws(() => random.below(6))).toMatchObject({
    min: 0,
    max: 5,
    mean: expect.closeTo(2.5, 1),
  });
});
