import { expect, test } from "vitest";
import { describeValue, withLabels } from "../../../app/common/describe.ts";
import { eachSpec } from "../../../app/common/workflows/each-spec.ts";
import { p } from "../../../app/sdk/params.ts";

const tool = {
  id: "geo.clip",
  title: "Clip",
  params: {
    cellSize: p.number({ label: "Cell size" }),
    method: { kind: "choice", options: { "tin-2": "Triangles" } },
  },
};

test.each([
  ["Raise cellSize.", "Raise “Cell size”."],
  ["First use geo.clip.", "First use “Clip”."],
  ["Use Clip (geo.clip), or not (really).", "Use Clip, or not (really)."],
  ['cellSize.csv has no column "cellSize".', 'cellSize.csv has no column "cellSize".'],
  ['Raise the cell size ("cellSize").', "Raise the cell size."],
  ['“Header” ("header") is needed.', "“Header” is needed."],
  ['The first column ("depth") is empty.', 'The first column ("depth") is empty.'],
  ['Choose "Triangles" (method = tin-2).', 'Choose "Triangles".'],
  ['It reads "a" (method = other).', 'It reads "a" (method = other).'],
  ["It calls toString.", "It calls toString."],
])("a message has the dialog's words: %s", (message, worded) => {
  expect(withLabels(message, tool, [tool])).toBe(worded);
});

test("a workflow's message names a step by its number and title", () => {
  const steps = {
    second: { tool: "geo.clip", title: "Trim", params: { raster: { $output: "first.raster" } } },
    first: { tool: "geo.clip", params: {} },
  };
  const workflow = { params: {}, workflow: { steps } };
  const worded = (message) => withLabels(message, workflow, [tool]);
  expect(worded('Step "first": Raise cellSize.')).toBe("Step 1, Clip: Raise “Cell size”.");
  expect(worded('Row 2 was refused: Step "second": No.')).toBe(
    "Row 2 was refused: Step 2, Trim: No.",
  );
});

test("the columns of a run over rows are told by the inputs' labels", () => {
  const params = { outlet: p.point({ label: "Outlet" }), k: p.number({ label: "Erodibility" }) };
  const { eachColumns } = eachSpec({ id: "workflow.own", params }).params;
  expect(describeValue(eachColumns, { outlet: "$shape", k: "outlet" })).toBe(
    "Outlet: each row's place on the map; Erodibility: outlet",
  );
});

test("a value is told with the labels, units and short names of its parts", () => {
  const [raster, depth] = [p.path(["raster"], {}), p.number({ label: "Depth", unit: "m" })];
  const short = (path) => path.split("/").at(-1);
  expect(describeValue(p.record(raster, {}), { a: "/data/a.tif" }, short)).toBe("a: a.tif");
  expect(describeValue(p.object({ depth }, {}), { depth: 2 })).toBe("Depth: 2 m");
  expect(describeValue(p.either([depth, raster], {}), 3)).toBe("3 m");
  expect(describeValue(undefined, [null, 30])).toBe("–, 30");
});
