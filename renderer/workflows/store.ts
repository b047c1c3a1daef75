// The user's own workflows. They are part of the project, so each change is a step to undo.
import { defineStore } from "pinia";
import { newId } from "../../app/common/project-edits.ts";
import type { Workflow } from "../../app/contract/workflow.ts";
import { useProject } from "../project/store.ts";

export const useWorkflows = defineStore("workflows", () => {
  const store = useProject();

  /** Undefined for a ready workflow, and for any other tool. */
  const own = (id: string): Workflow | undefined => store.project.workflows?.[id];

  /** @param label that of the step to undo */
  function replace(id: string, workflow: Workflow, label: string): void {
    const workflows = { ...store.project.workflows, [id]: workflow };
    store.edit(label, () => ({ ...store.project, workflows }));
  }

  /** Gives its id as a tool. A title that another workflow has gets a number. */
  function add(workflow: Workflow): string {
    const id = `workflow.own-${newId()}`;
    const wanted = workflow.title ?? "Workflow";
    const taken = Object.values(store.project.workflows ?? {}).map(({ title }) => title);
    let title = wanted;
    for (let copy = 2; taken.includes(title); copy++) title = `${wanted} ${copy}`;
    replace(id, { ...workflow, title }, `Add ${title}`);
    return id;
  }

  /** Its runs stay, and can be recomputed: each has the definition of its time. */
  function remove(id: string): void {
    store.edit(`Remove ${own(id)?.title}`, ({ workflows }) => void delete workflows?.[id]);
  }

  return { own, add, replace, remove };
});
