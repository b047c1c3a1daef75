// A dialog's batch: the same run for each of several files or values of one parameter.
import type { Json } from "../../app/contract/data.ts";
import { asList, shownValues, withEntry } from "../../app/contract/form-values.ts";
import type { Params, ParamSpec } from "../../app/contract/param-spec.ts";
import { checkParams } from "../../app/contract/validate.ts";
import type { Form } from "./form.ts";
import { inputOf } from "./inputs.ts";

const VARIABLE_KINDS = ["input", "number", "choice", "band", "field", "text"];

/** A list for which one item may stand, such as of point clouds, is varied item by item. */
const itemOf = (spec: ParamSpec) => (spec.kind === "list" && spec.single ? spec.item : spec);

export function variableNames(form: Form): string[] {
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
  const problem = checkParams({ values: spec }, { values }).problems.values;
  return problem && `${spec.label} ${problem}.`;
}

/** A further layer is read with its own options, and a file from the disk with the dialog's. */
export function batchParams(form: Form): Params[] {
  const { parameter, values } = form.batch.value!;
  const specs = form.tool.params;
  return values.map((value, i) => {
    const layer = i > 0 && inputOf(specs[parameter]) && form.layerAt(parameter, value);
    const options = Object.entries(layer ? form.optionsFor(parameter, layer) : {});
    let params = { ...form.values.value, [parameter]: value };
    for (const [name, option] of options) params = withEntry(params, name, option ?? params[name]);
    return shownValues(specs, params);
  });
}
