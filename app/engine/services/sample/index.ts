import fs from "node:fs";
import path from "node:path";
import { loadSample } from "../../../../resources/sample.ts";
import { addLayer, addRun, emptyProject } from "../../../common/project-edits.ts";
import type { Project } from "../../../contract/project.ts";
import { resultsFolderOf } from "../../../project/project-file.ts";
import { runInProject } from "../../jobs/project-runs.ts";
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
          const run = await runInProject(runner, projectPath, { tool, params });
          addRun(project, run);
          return run;
        },
      });
      return project;
    } finally {
      runner.dispose();
    }
  },
};
