import { expect, test } from "vitest";
import { Random } from "../../../app/math/statistics/random.ts";
import {
  differenceStatistics,
  inlierRange,
  median,
  medianInPlace,
} from "../../../app/math/statistics/robust.ts";
import { percentile, sortedValid } from "../../../app/math/statistics/statistics.ts";

test("the median is that of the sorted values, with ties and gaps", () => {
  const random = new Random(1);
  for (let length = 0; length < 60; length++) {
    const values = Array.from({ length }, () => Math.floor(4 * random.normal()) || NaN);
    expect(median(values)).toBe(percentile(sortedValid(values), 50));
    expect(medianInPlace(Float64Array.from(values.filter(Number.isFinite)))).toBe(median(values));
  }
});

test("so is that of a long list, whether or not a sample of it tells where it lies", () => {
  const random = new Random(2);
  const rare = (i) => (i % 20_000 === 7 ? i : NaN);
  for (const valueAt of [() => random.normal(), () => random.below(2), (i) => i, rare]) {
    const values = new Float64Array(60_000).map((_, i) => valueAt(i));
    const middle = percentile(sortedValid(values), 50);
    const deviation = percentile(sortedValid(values.map((value) => Math.abs(value - middle))), 50);
    expect(differenceStatistics(values)).toMatchObject({
      median: expect.closeTo(middle, 12),
      nmad: expect.closeTo(1.4826 * deviation, 9),
    });
  }
});

test("a slope with a spike in its middle is read only a few times over", () => {
  const slope = Array.from({ length: 2001 }, (_, i) => (i === 1000 ? 1e9 : i));
  let reads = 0;
  const counting = new Proxy(slope, { get: (list, key) => (reads++, list[key]) });
  expect(medianInPlace(counting)).toBe(1001);
  expect(reads).toBeLessThan(20 * slope.length);
});

test("an outlier counts in the mean and the RMS, and is no inlier", () => {
  const values = [1, 2, NaN, 3, 4, 100];
  const rmse = expect.closeTo(Math.sqrt(10030 / 5), 10);
  expect(differenceStatistics(values)).toEqual({
    count: 5,
    mean: 22,
    median: 3,
    nmad: 1.4826,
    rmse,
  });
  const { low, high } = inlierRange(values, 2);
  expect(values.filter((value) => value >= low && value <= high)).toEqual([1, 2, 3, 4]);
});
