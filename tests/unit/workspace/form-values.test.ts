import { expect, test } from "vitest";
import {
  readEither,
  readNumber,
  readNumbers,
  shownValues,
} from "../../../app/common/form-values.ts";
import { p } from "../../../app/sdk/params.ts";

test.each([
  ["1.5", 1.5],
  [" 1,5 ", 1.5],
  ["0,125", 0.125],
  ["−2e-3", -0.002],
  ["", undefined],
  ["1,500", "1,500"],
  ["12 m", "12 m"],
  ["0x10", "0x10"],
])("the typed number %j is read as %j", (typed, value) => {
  expect(readNumber(typed)).toBe(value);
});

test.each([
  ["1, 2.5, 4", [1, 2.5, 4]],
  ["1,2,4", [1, 2, 4]],
  ["1,2, 4", ["1,2", 4]],
  ["0,5", ["0,5"]],
  ["0,5;", [0.5]],
  ["10 ,20 ,30", [10, 20, 30]],
  ["0,5; 1,5", [0.5, 1.5]],
  ["0,5 1,5", [0.5, 1.5]],
  ["1, 2,", [1, 2]],
  ["500000.5,5200000", [500000.5, 5200000]],
])("the typed list %j is read as %j", (typed, values) => {
  expect(readNumbers(typed)).toEqual(values);
});

test("text that may be a number, a truth or a word is read as the first that fits", () => {
  const options = [p.number({ label: "" }), p.boolean({ label: "" }), p.text({ label: "" })];
  expect(["880", "True", "clay"].map((text) => readEither(text, options))).toEqual([
    880,
    true,
    "clay",
  ]);
  expect(readEither("007", [p.text({ label: "" })])).toBe("007");
});

test("a hidden field's value is left out, and so are those that it alone would show", () => {
  const specs = {
    method: p.choice({ label: "", options: { idw: "", linear: "" }, default: "linear" }),
    limited: p.boolean({ label: "", default: false, when: { method: ["idw"] } }),
    radius: p.number({ label: "", optional: true, when: { limited: [true] } }),
    filter: p.object(
      {
        on: p.boolean({ label: "", default: false }),
        size: p.number({ label: "", optional: true, when: { on: [true] } }),
      },
      { label: "", optional: true },
    ),
  };
  const values = { method: "idw", limited: true, radius: 3, filter: { on: false, size: 5 } };
  expect(shownValues(specs, values)).toEqual({ ...values, filter: { on: false } });
  expect(shownValues(specs, { ...values, method: "linear" })).toEqual({
    method: "linear",
    filter: { on: false },
  });
});
