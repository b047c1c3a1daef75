// What can be done with a workflow from its dialog's menu.
import { baseName } from "../../app/common/paths.ts";
import { workflowOfEach } from "../../app/common/workflows/each-spec.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";
import type { Workflow } from "../../app/contract/workflow.ts";
import { api } from "../platform/api.ts";
import { chooseFileToSave } from "../platform/files.ts";
import { showDone } from "../shell/notices.ts";
import { useWorkflows } from "./store.ts";

/** Gives the file's path, or undefined if the user gave up. */
export async function exportWorkflow(workflow: Workflow, title: string) {
  const path = await chooseFileToSave(title, `${workflow.title ?? "Workflow"}.json`);
  if (!path) return undefined;
  await api.host.writeWorkflow({ path, workflow });
  showDone(`Saved ${baseName(path)}.`);
  return path;
}

export function ownWorkflowActions({ id: tool, workflow }: ToolSpec) {
  if (!workflow) return [];
  const [workflows, id] = [useWorkflows(), workflowOfEach(tool) ?? tool];
  const exporting = {
    label: "Export the workflow…",
    run: () => exportWorkflow(workflow, "Export the workflow"),
  };
  if (!workflows.own(id)) return [exporting];
  function remove(): void {
    workflows.remove(id);
    showDone("Removed the workflow. Its runs stay, and Undo brings it back.");
  }
  return [
    { label: "Rename the workflow…", run: () => (workflows.renaming = id) },
    exporting,
    { label: "Remove the workflow", run: remove },
  ];
}
