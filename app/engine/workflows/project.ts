// A new project around one run from the command line, for its report and its replay.
import fs from "node:fs";
import path from "node:path";
import { namedPaths } from "../../common/layer-readings.ts";
import { isSamePath } from "../../common/paths.ts";
import { addRun, emptyProject, newId } from "../../common/project-edits.ts";
import { linkRun } from "../../common/run-graph.ts";
import { OWN_PREFIX } from "../../common/workflows/check.ts";
import { workflowOfEach } from "../../common/workflows/each-spec.ts";
import type { Run } from "../../contract/project.ts";
import type { ToolCall } from "../../contract/tool.ts";
import { writeProject } from "../../project/project-file.ts";
import { specsOf } from "../jobs/project-runs.ts";

export function writeProjectOfRun(file: string, { declared = {} }: ToolCall, run: Run): void {
  const specs = specsOf(run.tool, run.workflow);
  const uses = namedPaths(specs, run.params);
  // A replay takes a declared CRS from the layer that the run read, even one that is not on the map.
  const layers = Object.entries(declared).flatMap(([input, crs]) => {
    const own = uses.filter((use) => isSamePath(use.path, input)).map(({ reading }) => reading);
    return (own.length > 0 ? own : [{}]).map((reading) => ({
      id: newId(),
      source: { ...reading, path: input, crs },
    }));
  });
  const project = emptyProject();
  addRun(project, linkRun({ layers, runs: [] }, specs, run));
  for (const { source } of project.layers) {
    const read = layers.find((layer) => isSamePath(layer.source.path, source.path));
    if (read) source.crs = read.source.crs;
  }
  const id = workflowOfEach(run.tool) ?? run.tool;
  if (run.workflow && id.startsWith(OWN_PREFIX)) project.workflows = { [id]: run.workflow };
  fs.mkdirSync(path.dirname(file), { recursive: true });
  writeProject(file, project);
}
