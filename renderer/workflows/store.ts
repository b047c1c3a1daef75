// The user's own workflows. They are part of the project, so each change is a step to undo.
import { defineStore } from "pinia";
import { shallowRef, watch } from "vue";
import { newId } from "../../app/common/project-edits.ts";
import { OWN_PREFIX } from "../../app/common/workflows/check.ts";
import { workflowOfEach } from "../../app/common/workflows/each-spec.ts";
import {
  freeName,
  recordedSteps,
  type RecordedStep,
} from "../../app/common/workflows/recorded-steps.ts";
import type { Run } from "../../app/contract/project.ts";
import type { Workflow } from "../../app/contract/workflow.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";

export const useWorkflows = defineStore("workflows", () => {
  const store = useProject();
  /** The steps for which the window "Save as a workflow" is open. */
  const saving = shallowRef<RecordedStep[]>();
  /** The id of the workflow whose name is being changed. */
  const renaming = shallowRef<string>();
  watch(
    () => store.opening,
    () => (saving.value = renaming.value = undefined),
  );

  /** Undefined for a ready workflow, and for any other tool. */
  const own = (id: string): Workflow | undefined => store.project.workflows?.[id];

  /** @param label that of the step to undo */
  function replace(id: string, workflow: Workflow, label: string): void {
    const workflows = { ...store.project.workflows, [id]: workflow };
    store.edit(label, () => ({ ...store.project, workflows }));
  }

  /** With a number if another tool has that title. */
  function freeTitle(wanted: string): string {
    const taken = useApplication().tools.map(({ title }) => title);
    return freeName(wanted, taken, " ");
  }

  /** Gives its id as a tool. */
  function add(workflow: Workflow): string {
    const id = OWN_PREFIX + newId();
    const title = freeTitle(workflow.title ?? "Workflow");
    replace(id, { ...workflow, title }, `Add ${title}`);
    return id;
  }

  /** Its runs stay, and can be recomputed: each has the definition of its time. */
  function remove(id: string): void {
    store.edit(`Remove ${own(id)?.title}`, ({ workflows }) => void delete workflows?.[id]);
  }

  function rename(id: string, wanted: string): void {
    const workflow = own(id);
    if (workflow && wanted !== workflow.title)
      replace(id, { ...workflow, title: freeTitle(wanted) }, `Rename ${workflow.title}`);
  }

  /** The dialog of a run needs its workflow, which may have been removed since. */
  function bringBack({ tool, workflow, title }: Run): void {
    const id = workflowOfEach(tool) ?? tool;
    if (workflow && !useApplication().findTool(id)) replace(id, workflow, `Add ${title}`);
  }

  function startSaving(run: Run): void {
    saving.value = recordedSteps(store.project, run, useApplication().findTool);
  }

  return { saving, renaming, own, add, replace, rename, remove, bringBack, startSaving };
});
