// A dialog's batch: the same run for each of several files or values of one parameter.
import type { Json } from "../../app/contract/data.ts";
import { asList, sameJson, shownValues, withEntry } from "../../app/common/form-values.ts";
import type { Params, ParamSpec } from "../../app/contract/param-spec.ts";
import { checkParams, problemSentence } from "../../app/common/validate.ts";
import { workflowOfEach } from "../../app/common/workflows/each-spec.ts";
import type { Form } from "./form.ts";
import { fillsOf } from "../../app/common/param-rules.ts";

const VARIABLE_KINDS = ["input", "number", "choice", "band", "dataset", "field", "text"];

/** A list for which one item may stand, such as of point clouds, is varied item by item. */
const itemOf = (spec: ParamSpec) => (spec.kind === "list" && spec.single ? spec.item : spec);

export function variableNames(form: Form): string[] {
  if (workflowOfEach(form.tool.id)) return [];
  return form.shown.value.filter((name) =>
    VARIABLE_KINDS.includes(itemOf(form.tool.params[name]).kind),
  );
}

/** The list that takes the place of the varied parameter's field. */
export function batchSpec(form: Form, parameter: string): ParamSpec {
  const spec = form.tool.params[parameter];
  return { kind: "list", item: itemOf(spec), label: spec.label, help: "One run is made for each." };
}

export function startBatch(form: Form, parameter = variableNames(form)[0]): void {
  form.batch.value = { parameter, values: asList(form.values.value[parameter]) };
}

/** The first value also stands in the dialog, for the fields that depend on it. */
export function setBatchValues(form: Form, values: Json[]): void {
  const { parameter } = form.batch.value!;
  form.batch.value = { parameter, values };
  form.set(parameter, values[0]);
}

export function batchProblem(form: Form): string | undefined {
  if (!form.batch.value) return undefined;
  const { parameter, values } = form.batch.value;
  const spec = batchSpec(form, parameter);
  if (!form.shown.value.includes(parameter))
    return problemSentence(spec.label, "has no effect with the settings below");
  const problem = checkParams({ values: spec }, { values }).problems.values;
  return problem && problemSentence(spec.label, problem);
}

/**
 * Each layer is read with its own options, in place of those that the first brought to the dialog.
 * A file from the disk is read as the dialog says.
 */
export function batchParams(form: Form): Params[] {
  const { parameter, values } = form.batch.value!;
  const specs = form.tool.params;
  const first = form.layerAt(parameter, values[0]);
  return values.map((value, i) => {
    const layer = i > 0 ? form.layerAt(parameter, value) : undefined;
    let params = { ...form.values.value, [parameter]: value };
    for (const [option, name] of layer ? fillsOf(specs, parameter) : []) {
      const own = layer?.source[option] as Json | undefined;
      const isFirsts = sameJson(params[name], first?.source[option]);
      if (own !== undefined || isFirsts) params = withEntry(params, name, own);
    }
    return shownValues(specs, params);
  });
}
