import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../../../app/common/errors.ts";
import { parseExpression } from "../../../app/math/expression/index.ts";

const inputs = { a: [3], B: [-2], gap: [NaN], huge: [Infinity], "echo width": [7] };
const valueOf = (text, options) =>
  parseExpression(text, Object.keys(inputs), options).evaluate(inputs, 1)[0];

test.each([
  ["1 + 2 * 3 - 4 / 8", 6.5],
  ["-a^2", -9],
  ["2^-1", 0.5],
  ["2^3^2", 512],
  ["A * b", -6],
  ["-7 % 3", 2],
  ["7 % -3", -2],
  ["1 < a <= 3", 1],
  ["1 < a < 3", 0],
  ["not a in (2, 9) and b = -2", 1],
  ["a not in (3)", 0],
  ["!0 && (0 || a != 4)", 1],
  ["round(2.5) - round(-2.5)", 6],
  ["min(a, b, 1) + max(a, 1.5e1)", 13],
  ["atan2(1, 0) / PI", 0.5],
  ['"echo width" + .5', 7.5],
  ["if(a > 0, 5, gap)", 5],
  ["fill(gap, a) + isnodata(1 / 0) + isnodata(huge)", 5],
  ["gap and 0", 0],
  ["gap or b", 1],
])("%s is %d", (text, expected) => expect(valueOf(text)).toBe(expected));

test.each([
  "gap ^ 0",
  "gap > 1",
  "gap != 1",
  "a in (3, gap)",
  "not gap",
  "gap and 1",
  "gap or 0",
  "if(gap, 1, 1)",
  "max(a, gap)",
  "1 / (1 / 0)",
  "ln(0)",
  "sqrt(b)",
  "a % 0",
  "nodata",
])("%s is no-data", (text) => expect(valueOf(text)).toBeNaN());

test("comparisons take the caller's tolerance", () => {
  const compared = (tolerance) =>
    ["==", "!=", "<", "<=", ">", ">="].map((is) => valueOf(`0.1 + 0.2 ${is} 0.3`, { tolerance }));
  expect(compared(0)).toEqual([0, 1, 0, 0, 1, 1]);
  expect(compared(1e-8)).toEqual([1, 0, 0, 1, 0, 1]);
});

test("long inputs of any type are worked through, and only used names are asked for", () => {
  const expression = parseExpression("2 * x", ["x", "y"]);
  const x = Uint16Array.from({ length: 5000 }, (_, i) => i);
  expect(expression.names).toEqual(["x"]);
  expect(expression.evaluate({ x }, 5000)).toEqual(Float64Array.from(x, (value) => 2 * value));
});

test.each([
  ["a + * 2", /expression.*position 5/],
  ["(a + 1", /position 7.*ends.*"\)"/],
  ["depth + 1", /expression.*"depth".*a, B, gap/],
  ["constructor(1)", /no function "constructor"/],
  ["sqrt(1, 2)", /takes 1 value/],
  ["a.length", /position 2/],
  ["(".repeat(500) + "1", /nested/],
  ["1+".repeat(5000) + "1", /too long/],
])("refusal %#", (text, message) => expect(() => valueOf(text)).toThrow(message));

test("any text gives a value or a refusal", () => {
  const pieces = fc.constantFrom(...'a b 1 . ( ) , + - ^ < = ! in not and if min " é'.split(" "));
  const check = (parts) => {
    try {
      expect(Math.abs(valueOf(parts.join(" ")))).not.toBe(Infinity);
    } catch (error) {
      expect(error).toBeInstanceOf(Refusal);
    }
  };
  fc.assert(fc.property(fc.array(pieces, { maxLength: 8 }), check), { numRuns: 500 });
});
