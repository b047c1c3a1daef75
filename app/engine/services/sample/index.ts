import fs from "node:fs";
import path from "node:path";
import { loadSample } from "../../../../resources/sample.ts";
import { withDeclared } from "../../../common/layer-readings.ts";
import { linkRun } from "../../../common/run-graph.ts";
import { addLayer, addRun, emptyProject } from "../../../common/project-edits.ts";
import type { Project } from "../../../contract/project.ts";
import { resultsFolderOf } from "../../../project/project-file.ts";
import { runInProject, specsOf } from "../../jobs/project-runs.ts";
import { JobRunner } from "../../jobs/runner.ts";

export default {
  /** Makes a sample's data and runs among the results of the project at `projectPath`. */
  async build({ id, projectPath }: { id: string; projectPath: string }): Promise<Project> {
    const runner = new JobRunner();
    runner.keepWarm();
    const project = emptyProject();
    const folder = path.join(resultsFolderOf(projectPath), "made-up-data");
    try {
      const sample = await loadSample(id);
      await sample.build({
        project,
        file(name) {
          fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
          return path.join(folder, name);
        },
        addLayer: (name, source, more) => addLayer(project, { name, source, ...more }),
        async run(tool, params) {
          const specs = specsOf(tool);
          const call = withDeclared(project.layers, specs, { tool, params });
          addRun(project, linkRun(project, specs, await runInProject(runner, projectPath, call)));
          return project.runs.at(-1)!;
        },
      });
      return project;
    } finally {
      runner.dispose();
    }
  },
};
