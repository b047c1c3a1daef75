import { expect, test } from "vitest";
import { chartPanelOf, findPanelChart } from "../../../app/common/figures.ts";
import { addLayer, addRun, emptyProject, replaceRun } from "../../../app/common/project-edits.ts";

const runOf = (fields) => ({
  id: "run",
  title: "Study",
  tool: "workflow.study",
  workflow: { version: 1, inputs: {}, steps: {} },
  folder: "/results/run",
  outputs: {},
  inputs: [],
  context: [],
  charts: [],
  ...fields,
});

test("the features of a run over rows take the place of their layer on the map", () => {
  const project = emptyProject();
  for (const name of ["gauges", "roads"])
    addLayer(project, { name, source: { kind: "vector", path: `/${name}.gpkg` } });
  const features = { kind: "vector", label: "results", path: "/results/run/a.gpkg", show: true };
  const params = { each: "/gauges.gpkg", roads: "/roads.gpkg" };
  addRun(project, runOf({ tool: "workflow.study:each", params, outputs: { features } }));
  const shown = project.layers.filter(({ visible }) => visible).map(({ name }) => name);
  expect(shown).toEqual(["results", "roads"]);
});

test("a figure finds its step's chart, with its edits, after the run is made again", () => {
  const step = (name, series, edits) => ({
    name,
    charts: [{ title: "Histogram", x: { label: "z" }, y: { label: "Cells" }, series, edits }],
  });
  const edits = { title: "Later bed" };
  const old = runOf({ steps: [step("before", [1]), step("after", [2], edits)] });
  const panel = chartPanelOf(old, 0, old.steps[1]);
  const fresh = runOf({ steps: [step("before", [3]), step("after", [4])] });
  const project = replaceRun({ ...emptyProject(), runs: [old] }, "run", fresh);
  expect(findPanelChart(project, panel)).toMatchObject({ series: [4], edits });
});
