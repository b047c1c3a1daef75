import { expect, test } from "vitest";
import { addLayer, emptyProject } from "../../../app/common/project-edits.ts";
import { runSection } from "../../../app/engine/services/report/run-section.ts";

test("an input is not named after another layer of its file", async () => {
  const path = "/data/site.gpkg";
  const run = {
    ...{ tool: "geo.none", title: "Run", startedAt: "", folder: "/results/run" },
    ...{ params: { points: path, layer: "survey" }, inputs: [{ path }] },
    ...{ outputs: {}, charts: [], figures: [], notes: [], warnings: [] },
  };
  const project = { ...emptyProject(), runs: [run] };
  addLayer(project, { name: "Survey", source: { kind: "vector", path, layer: "survey" } });
  addLayer(project, { name: "Rivers", source: { kind: "vector", path, layer: "rivers" } });
  expect((await runSection(project, run)).text).toContain("<td>site.gpkg</td>");
});
