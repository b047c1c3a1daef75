// The part of a workflow's dialog that repeats it over rows.
import { computed } from "vue";
import {
  eachNames,
  NO_COLUMN,
  SHAPE,
  workflowOfEach,
} from "../../app/common/workflows/each-spec.ts";
import { useSourceInfo } from "../layers/source-info.ts";
import { useApplication } from "../shell/application.ts";
import type { Form } from "../tools/form.ts";
import { hasShapes, type RowSources } from "./row-sources.ts";

/** The workflow's own inputs, and the names of the parameters that a run over rows adds. */
export function rowParams({ tool }: Form) {
  const id = workflowOfEach(tool.id);
  const inputs = id ? useApplication().specsOf(id) : undefined;
  return inputs && { inputs, names: eachNames(inputs) };
}

/** For the dialog of a workflow over rows. */
export function useRows(form: Form) {
  const { inputs, names } = rowParams(form)!;
  const { info, problem } = useSourceInfo(() => form.sourceOf(names.rows));
  const sources = computed(() => (form.values.value[names.columns] ?? {}) as RowSources);

  /** An input that the rows now fill gives up its fixed value, which would stand in for empty cells. */
  function setSources(next: RowSources): void {
    for (const [name, source] of Object.entries(next))
      if (source !== NO_COLUMN && source !== sources.value[name]) form.release(name);
    form.set(names.columns, Object.keys(next).length > 0 ? next : undefined);
  }

  function inWords(source = NO_COLUMN): string {
    if (source === NO_COLUMN) return "Same for all rows";
    if (source !== SHAPE) return `Column “${source}”`;
    return info.value && !hasShapes(info.value) ? "The row’s coordinates" : "The feature’s shape";
  }

  return { inputs, names, info, problem, sources, setSources, inWords };
}
