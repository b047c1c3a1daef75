import { expect, onTestFinished, test, vi } from "vitest";
import { formatFigure } from "../../../app/common/numbers.ts";
import { buildCatalogue } from "../../../app/engine/registry.ts";
import {
  DEFAULT_MEMBERSHIPS,
  reversedCurves,
} from "../../../app/modules/riverbed/shared/memberships.ts";
import { changeProblem, tidyChanges } from "../../../renderer/modules/erosion/ini-changes.ts";
import { Form } from "../../../renderer/tools/form.ts";
import { withRealUnits } from "../../../renderer/tools/real-units.ts";

const layers = vi.hoisted(() => []);
vi.mock("../../../renderer/project/store.ts", () => ({
  useProject: () => ({ project: { layers } }),
}));
vi.mock("../../../renderer/shell/wording.ts", () => ({ worded: (text) => text }));

const tools = (await buildCatalogue()).flatMap((module) => module.tools);
function formOf(id, params) {
  const form = new Form(tools.find((tool) => tool.id === id));
  form.load(params);
  return form;
}

test.each([false, true])("a run's proposed values follow the next cloud (hold: %s)", (hold) => {
  const params = { cloud: ["metres.las"], heightBreak: 2, cellSize: 7 };
  const form = formOf("forest.grid-metrics", {});
  form.load(params, { loose: !hold });
  form.recall(params, { heightBreak: 2, cellSize: 20 }, hold);
  form.set("cloud", ["feet.las"]);
  form.applySuggestions({ heightBreak: 6.56, cellSize: 65.6 });
  expect(form.values.value).toMatchObject({ heightBreak: 6.56, cellSize: 7 });
});

test("changes to an ini and markers stay with their file", () => {
  const erosion = formOf("erosion.run", { ini: "a.ini", set: { "r factor": 900 } });
  erosion.set("ini", "b.ini");
  expect(erosion.values.value.set).toEqual({});
  const marks = { markers: [[1, 2]], referenceMarkers: [[3, 4]] };
  const align = formOf("surface.align", { surface: "a.tif", reference: "r.tif", ...marks });
  align.set("surface", "b.tif");
  expect(align.values.value.markers).toBeUndefined();
  expect(align.values.value.referenceMarkers).toEqual([[3, 4]]);
});

test("the CRS that one cloud declares is not put on the others", () => {
  const declared = { "a.las": "EPSG:32633", "b.las": "EPSG:25833", "c.las": "EPSG:32633" };
  for (const [path, crs] of Object.entries(declared))
    layers.push({ id: path, source: { kind: "cloud", path, crs } });
  onTestFinished(() => layers.splice(0));
  const form = formOf("cloud.merge", {});
  const crsWith = (...cloud) => {
    form.set("cloud", cloud);
    return form.params.value.crs;
  };
  expect(crsWith("a.las")).toBe("EPSG:32633");
  expect(crsWith("a.las", "c.las")).toBe("EPSG:32633");
  expect(crsWith("a.las", "b.las")).toBeUndefined();
  expect(crsWith("b.las", "a.las")).toBeUndefined();
  expect(form.call().declared).toEqual(declared);
  form.set("crs", "EPSG:2056");
  expect(crsWith("b.las", "a.las", "c.las")).toBe("EPSG:2056");
});

test("a wrong number in an ini is neither run nor read as another", () => {
  const fields = { r: { kind: "number", label: "R" } };
  const groups = [{ fields }, { fields, numbered: { prefix: "buffer" } }];
  expect(changeProblem(groups, { r: "1,250" })).toContain("comma could mean two things");
  expect(changeProblem(groups, { "buffer 2/r": "abc" })).toContain('not "abc"');
  expect(changeProblem(groups, { r: 1250, "buffer 2/r": "" })).toBeUndefined();
  const read = { given: { r: "1,250", p: "0,5" }, changes: { r: 1.25, p: 0.5 } };
  expect(tidyChanges(read)).toEqual({ r: "1,250", p: 0.5 });

  const form = formOf("erosion.run", { ini: "a.ini" });
  form.flag("set", "R is wrong.");
  expect(form.canRun.value).toBe(false);
  form.set("set", {});
  expect(form.canRun.value).toBe(true);
});

test("K is asked for unless only the routing is modelled", () => {
  const form = formOf("catchment.prepare", { dtm: "dem.tif", outline: "basin.gpkg", rFactor: 900 });
  form.tried.value = true;
  expect(form.errorOf("k")).toContain("is needed");
  form.set("model", "routing");
  expect(form.errorOf("k")).toBeUndefined();
});

test("a reversed membership curve is remarked on", () => {
  expect(reversedCurves(DEFAULT_MEMBERSHIPS)).toEqual([]);
  const finesLow = [
    [15, 0.99],
    [11.3, 0.1],
  ];
  expect(reversedCurves({ ...DEFAULT_MEMBERSHIPS, finesLow })).toEqual([
    expect.stringContaining('"Few fines" rises where it should fall'),
  ]);
});

test("amounts are shown in real units", () => {
  const inFeet = { crs: "EPSG:2263", unit: "ft" };
  expect(withRealUnits("2 height units", inFeet)).toBe("2 ft");
  expect(withRealUnits("2 height units", { ...inFeet, heightUnit: "m" })).toBe("2 m");
  expect(withRealUnits("2 height units", { crs: null, unit: "map units", heightUnit: "" })).toBe(
    "2 m",
  );
  expect(formatFigure({ label: "Limit", value: "none", unit: "nm" })).toBe("none");
});
