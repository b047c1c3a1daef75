import { expect, test } from "vitest";
import { NO_COLUMN, SHAPE } from "../../../app/common/workflows/each-spec.ts";
import { proposeSources } from "../../../renderer/workflows/row-sources.ts";

const inputs = {
  dem: { kind: "input", accepts: ["raster"], label: "DEM" },
  outlet: { kind: "point", label: "Outlet", optional: true },
  rFactor: { kind: "number", label: "Rainfall erosivity", default: 880 },
  k: { kind: "number", label: "Soil erodibility", default: 35 },
};
const rows = (geometry, ...names) => ({ geometry, fields: names.map((name) => ({ name })) });

test("columns are proposed by an input's name or label, and points for the outlet", () => {
  const gauges = rows("point", "site", "R_factor", "soil erodibility");
  expect(proposeSources(inputs, gauges, {}, {})).toEqual({
    outlet: SHAPE,
    rFactor: "R_factor",
    k: "soil erodibility",
  });
});

test("a choice is kept only while the rows can serve it", () => {
  const chosen = { outlet: SHAPE, rFactor: "r2020", k: NO_COLUMN, dem: "survey" };
  expect(proposeSources(inputs, rows("polygon", "k", "survey"), chosen, {})).toEqual({
    dem: "survey",
    k: NO_COLUMN,
  });
});

test("a fixed outlet gives way to the points only if nothing else differs", () => {
  const values = { outlet: [5, 5] };
  expect(proposeSources(inputs, rows("point", "site"), {}, values)).toEqual({ outlet: SHAPE });
  expect(proposeSources(inputs, rows("point", "k"), {}, values)).toEqual({ k: "k" });
});

test("a plain table fills the outlet only if it has coordinates", () => {
  expect(proposeSources(inputs, rows(undefined, "site", "k"), {}, {})).toEqual({ k: "k" });
  expect(proposeSources(inputs, rows(undefined, "X", "Y"), {}, {})).toEqual({ outlet: SHAPE });
});
