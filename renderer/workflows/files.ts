// Adds workflows from files to the project. Nothing is run.
import { sameJson } from "../../app/common/form-values.ts";
import { stem } from "../../app/common/paths.ts";
import { api } from "../platform/api.ts";
import { useProject } from "../project/store.ts";
import { showError } from "../shell/notices.ts";
import { useToolDialog } from "../tools/store.ts";
import { useWorkflows } from "./store.ts";

/** One that the project already has is only opened. */
export async function addWorkflowFile(path: string): Promise<void> {
  const read = await api.host.readWorkflow({ path });
  const workflow = { ...read, title: read.title ?? stem(path) };
  const [id] =
    Object.entries(useProject().project.workflows ?? {}).find(([, own]) =>
      (["title", "inputs", "steps"] as const).every((part) => sameJson(own[part], workflow[part])),
    ) ?? [];
  useToolDialog().open(id ?? useWorkflows().add(workflow));
}

/** Gives the other files. */
export async function addWorkflowsAmong(paths: string[]): Promise<string[]> {
  const found = await api.host.findWorkflows({ paths });
  for (const path of found) await addWorkflowFile(path).catch(showError);
  return paths.filter((path) => !found.includes(path));
}
