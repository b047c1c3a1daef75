import { expect, test } from "vitest";
import { rampEnds, rangeStatistics, resolveScale } from "../../../app/graphics/scales.ts";

const endsOf = (min, max, settings) =>
  rampEnds(
    { type: "ramp", ramp: "viridis", stretch: "full", ...settings },
    rangeStatistics(min, max),
  );

test("ends that follow the data are round and hold all of it, and fixed ones stay", () => {
  expect(endsOf(1.608, 19.16)).toEqual([1.6, 19.2]);
  expect(endsOf(1.608, 19.16, { min: 1.234 })).toEqual([1.234, 19.2]);
});

test("a logarithmic ramp is not spent on values near zero", () => {
  expect(endsOf(0.031, 239.2, { log: true })).toEqual([0.03, 300]);
  expect(endsOf(1e-9, 239.2, { log: true })).toEqual([0.0002, 300]);
});

test.each([
  [1, 1000, ["1", "32", "1000"]],
  [1210, 1240, ["1210", "1225", "1240"]],
  [100, 130, ["100", "114", "130"]],
])("the middle of a logarithmic legend from %d to %d names its colour", (min, max, labels) => {
  const { bar } = resolveScale({ type: "ramp", ramp: "viridis", log: true, min, max });
  expect(bar.ticks.map(({ label }) => label)).toEqual(labels);
});
