import { expect, test } from "vitest";
import { formatNumber } from "../../../app/common/numbers.ts";

test("a number is written as what it rounds to", () => {
  expect([formatNumber(-0.001, 2), formatNumber(-0.2, 0)]).toEqual(["0.00", "0"]);
  expect([formatNumber(-0.006, 2), formatNumber(-12345.6)]).toEqual(["-0.01", "-12,346"]);
});
