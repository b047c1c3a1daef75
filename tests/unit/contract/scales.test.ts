import { expect, test } from "vitest";
import { rampEnds, rangeStatistics } from "../../../app/contract/drawing/scales.ts";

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
