import { expect, test } from "vitest";
import { shownNames } from "../../../app/common/form-values.ts";
import { checkParams } from "../../../app/common/validate.ts";
import { stepSpec, withChanges } from "../../../renderer/workflows/step-settings.ts";

const tool = {
  assists: ["suggest", "preview"],
  params: {
    points: { kind: "input", accepts: ["vector"], label: "Points" },
    method: {
      kind: "choice",
      options: { tin: "TIN", idw: "IDW" },
      default: "tin",
      label: "Method",
    },
    power: { kind: "number", default: 2, when: { method: ["idw"] }, label: "Power" },
    field: { kind: "field", of: "points", optional: true, whenGiven: "points", label: "Field" },
  },
};

test("a fed field needs no value, and hides none of the fields that depend on it", () => {
  const { params, assists } = stepSpec(tool, { points: "From a step", method: "From an input" });
  expect(checkParams(params, {}).problems).toEqual({});
  expect(shownNames(params, {})).toEqual(["points", "method", "power", "field"]);
  expect(assists).toEqual([]);
});

test("a field that depends on a fixed setting still follows it", () => {
  const { params } = stepSpec(tool, { points: "From a step" });
  expect(shownNames(params, { method: "tin" })).toEqual(["points", "method", "field"]);
});

test("saving keeps the links, and writes only what was changed", () => {
  const params = { points: { $input: "survey" }, field: "z", cellSize: 2 };
  const opened = { method: "tin", smooth: false, field: "z", cellSize: 2 };
  const now = { method: "idw", power: 2, smooth: false, cellSize: 2 };
  expect(withChanges(params, opened, now)).toEqual({
    points: { $input: "survey" },
    cellSize: 2,
    method: "idw",
    power: 2,
  });
});
