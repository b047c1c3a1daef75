import fs from "node:fs";
import path from "node:path";
import { addLayer, addRun, emptyProject } from "../../app/common/project-edits.ts";
import { linkRun } from "../../app/common/run-graph.ts";
import { runInProject, specsOf } from "../../app/engine/jobs/project-runs.ts";
import { JobRunner } from "../../app/engine/jobs/runner.ts";
import { writeProject } from "../../app/project/project-file.ts";
import { quickPair } from "./command.ts";
import { scratchFolder } from "./files.ts";

/** A saved project in which a model is clipped and then scores 0.75 against a survey. */
export async function chainProject({ modelName = "Model" } = {}) {
  const folder = path.join(scratchFolder(), "Rivière 河");
  const [file, model, survey] = ["étude 1.thalweg", "data/model.tif", "data/survey.tif"].map(
    (name) => path.join(folder, name),
  );
  const { a, b } = quickPair();
  fs.cpSync(a, model);
  fs.cpSync(b, survey);

  const project = emptyProject();
  addLayer(project, { name: modelName, source: { kind: "raster", path: model } });
  addLayer(project, { name: "Survey", source: { kind: "raster", path: survey } });
  async function run(tool, params) {
    const made = await runInProject(new JobRunner(), file, { tool, params });
    addRun(project, linkRun(project, specsOf(tool), made));
    return project.runs.at(-1);
  }
  const clipped = await run("geo.clip", {
    raster: model,
    extent: [500000, 5200000, 500004, 5200001],
  });
  await run("compare.fuzzy", {
    a: clipped.outputs.raster.path,
    b: survey,
    radius: 1,
    halvingDistance: 1,
  });
  writeProject(file, project);
  return { folder, file, model, survey };
}
