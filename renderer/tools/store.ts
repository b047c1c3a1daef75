// The tool whose dialog is open, and what each dialog last held.
import { defineStore } from "pinia";
import { markRaw, shallowRef, watch } from "vue";
import { sameJson } from "../../app/common/form-values.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { presentParams } from "../../app/common/layer-readings.ts";
import { movesBetween } from "../../app/common/project-edits.ts";
import { isRequired } from "../../app/common/param-rules.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
import { showError } from "../shell/notices.ts";
import { recallProposals } from "./assists.ts";
import { Form } from "./form.ts";
import { prefill } from "./prefill.ts";

function lacksFirstInput({ tool, inputNames }: Form, params: Params): boolean {
  const [first] = inputNames.value;
  return first !== undefined && isRequired(tool.params[first]) && !(first in params);
}

export const useToolDialog = defineStore("toolDialog", () => {
  const store = useProject();
  const forms = new Map<string, Form>();
  const form = shallowRef<Form>();

  /** A dialog that has not been open yet starts from the tool's last run in this project. */
  function formOf(id: string): Form | undefined {
    const tool = useApplication().findTool(id);
    if (tool && !forms.has(id)) {
      forms.set(id, markRaw(new Form(tool)));
      const last = store.project.runs.findLast((run) => run.tool === id);
      const params = last && presentParams(store.project.layers, tool.params, last);
      forms.get(id)!.load(params ?? {});
      if (params) recallProposals(forms.get(id)!, params);
    }
    return forms.get(id);
  }

  /**
   * With `params`, the dialog holds those, the defaults and proposals. With `exact`, nothing is proposed.
   * With `adds`, or if `params` leave its main input open, it keeps its other values.
   */
  function open(id: string, params?: Params, { exact = false, adds = false } = {}): void {
    const next = formOf(id);
    if (!next) return showError(`This version of Thalweg has no tool "${id}".`);
    const given = Object.entries(params ?? {}).filter(([name]) => name in next.tool.params);
    const isPartial = !exact && given.length > 0 && lacksFirstInput(next, params!);
    if (adds || isPartial) given.forEach(([name, value]) => next.set(name, value ?? undefined));
    else if (params) next.load(params, { loose: !exact });
    // Without a selection, only the inputs that are still empty are filled.
    if (!params) void prefill(next, store.project, { selected: store.selected });
    else if (!exact && given.length > 0) void prefill(next, store.project, { isNextStep: true });
    if (params && exact) recallProposals(next, params, { hold: true });
    if (exact) next.lastRun.value = JSON.stringify(next.params.value);
    form.value = next;
  }

  const close = () => void (form.value = undefined);

  /** The dialog of a workflow that has been changed keeps its values. That of a removed one closes. */
  function followWorkflows(): void {
    for (const [id, old] of forms) {
      const tool = useApplication().findTool(id);
      if (sameJson(tool?.workflow, old.tool.workflow)) continue;
      const next = tool && markRaw(new Form(tool));
      next?.load(old.values.value);
      if (next) forms.set(id, next);
      else forms.delete(id);
      if (form.value === old) form.value = next;
    }
  }

  watch(
    () => store.opening,
    () => {
      forms.clear();
      close();
    },
  );

  // Saving under a new name, relinking and recomputing all move files that dialogs may hold,
  // and declaring a CRS changes how they are read.
  watch(
    () => store.project,
    (now, before) => {
      forms.forEach((each) => each.followLayers(before.layers, now.layers));
      const moves = movesBetween(before, now);
      if (moves.length > 0) forms.forEach((each) => each.followMoves(moves));
      if (now.workflows !== before.workflows) followWorkflows();
    },
  );

  return { form, open, close };
});
