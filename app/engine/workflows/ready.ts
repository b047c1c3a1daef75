// The workflows that come with Thalweg. The build puts them into the catalogue, steps and all.
import fs from "node:fs";
import path from "node:path";
import { stem } from "../../common/paths.ts";
import { workflowSpec } from "../../common/workflows/spec.ts";
import type { Catalogue, ToolSpec } from "../../contract/tool.ts";
import { installation } from "../installation.ts";
import { readWorkflowFile } from "./file.ts";

/** A module of the catalogue, or none if there is no such file. */
export function readyWorkflows(tools: ToolSpec[]): Catalogue {
  const folder = path.join(installation().root, "resources/workflows");
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  const findTool = (id: string) => tools.find((tool) => tool.id === id);
  const workflows = names
    .filter((name) => name.endsWith(".json"))
    .sort()
    .map((name) => {
      const workflow = readWorkflowFile(path.join(folder, name), findTool);
      return workflowSpec(`workflow.${stem(name)}`, workflow, findTool);
    });
  if (workflows.length === 0) return [];
  const summary = "Whole studies, each of which runs several tools in turn.";
  return [{ id: "workflow", title: "Workflows", summary, tools: workflows }];
}
