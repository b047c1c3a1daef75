// The dialog of one step of the open workflow, which stands in for the workflow's own until it is closed.
import { defineStore } from "pinia";
import { markRaw, shallowRef, watch } from "vue";
import { checkWorkflow } from "../../app/common/workflows/check.ts";
import { eachId, workflowOfEach } from "../../app/common/workflows/each-spec.ts";
import { sameJson } from "../../app/common/form-values.ts";
import { orderOfSteps } from "../../app/common/workflows/references.ts";
import type { Workflow } from "../../app/contract/workflow.ts";
import { useApplication } from "../shell/application.ts";
import { showDone } from "../shell/notices.ts";
import { Form } from "../tools/form.ts";
import { useToolDialog } from "../tools/store.ts";
import { fedParams, stepTitle } from "./links.ts";
import { stepSpec, withChanges } from "./step-settings.ts";
import { useWorkflows } from "./store.ts";

export interface OpenStep {
  form: Form;
  summary: string;
  /** Refuses settings with which the workflow could not run. */
  save(): void;
  close(): void;
}

export const useStepDialog = defineStore("stepDialog", () => {
  const [dialog, workflows] = [useToolDialog(), useWorkflows()];
  const { findTool } = useApplication();
  const opened = shallowRef<OpenStep>();
  /** The step whose dialog was closed last, to which the keyboard returns. */
  const left = shallowRef<string>();

  const singleId = ({ tool }: Form) => workflowOfEach(tool.id) ?? tool.id;

  /** A ready workflow stays as it is: the change goes into a copy, which takes over the dialog. */
  function keep(parent: Form, workflow: Workflow, label: string): void {
    const id = singleId(parent);
    if (workflows.own(id)) return workflows.replace(id, workflow, label);
    const copy = workflows.add({ ...workflow, title: `${workflow.title} (my copy)` });
    dialog.open(id === parent.tool.id ? copy : eachId(copy), parent.params.value);
    showDone(`Saved in this project as “${workflows.own(copy)!.title}”.`);
  }

  function open(parent: Form, name: string): void {
    const workflow = parent.tool.workflow!;
    const step = workflow.steps[name];
    const [title, fed] = [stepTitle(workflow, name), fedParams(workflow, name)];
    const form = new Form({ ...stepSpec(findTool(step.tool)!, fed), title });
    form.load(Object.fromEntries(Object.entries(step.params).filter(([key]) => !(key in fed))));
    const loaded = form.params.value;

    function close(): void {
      left.value = name;
      opened.value = undefined;
    }
    function save(): void {
      const params = withChanges(step.params, loaded, form.params.value);
      const next = { ...workflow, steps: { ...workflow.steps, [name]: { ...step, params } } };
      checkWorkflow(next, findTool);
      close();
      if (!sameJson(params, step.params)) keep(parent, next, `Change ${title}`);
    }
    const place = `Step ${orderOfSteps(workflow).indexOf(name) + 1} of “${workflow.title ?? "Workflow"}”.`;
    const effect = workflows.own(singleId(parent))
      ? "What you save holds for its next runs."
      : "Saving a change makes your own copy of this workflow.";
    opened.value = { form: markRaw(form), summary: `${place} ${effect}`, save, close };
  }

  watch(
    () => dialog.form,
    () => (opened.value = undefined),
  );

  return { opened, left, open };
});
