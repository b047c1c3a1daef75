// The parameters that a step's tool receives, once its references have been followed.
import path from "node:path";
import { Refusal } from "../../common/errors.ts";
import { valueAt } from "../../common/json.ts";
import { parseParams, PENDING } from "../../common/validate.ts";
import { withinStep } from "../../common/workflows/check.ts";
import { withImpliedInputs } from "../../common/workflows/inputs.ts";
import { mapParts } from "../../common/workflows/parts.ts";
import {
  inputNamedBy,
  isReference,
  mapReferences,
  orderOfSteps,
  referencesIn,
  targetOf,
} from "../../common/workflows/references.ts";
import type { Json } from "../../contract/data.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { StepResult } from "../../contract/result.ts";
import type { Reference, Workflow } from "../../contract/workflow.ts";
import { requirePath } from "../../io/system/files.ts";
import { findToolSpec } from "../installation.ts";

/** An input that is not given leaves its parameter out. Results stay as references. */
function paramsWithInputs(workflow: Workflow, step: string, inputs: Params): Params {
  return mapReferences(withImpliedInputs(workflow, findToolSpec).steps[step].params, (reference) =>
    "$input" in reference
      ? (inputs[reference.$input] ?? workflow.inputs[reference.$input]?.default ?? undefined)
      : reference,
  );
}

/**
 * What the steps' tools propose for the inputs that feed them, from what is known before a run.
 * An input with a default of its own keeps it.
 */
export async function proposeInputs(
  workflow: Workflow,
  inputs: Params,
  suggest: (tool: string, params: Params) => Promise<Params>,
): Promise<Params> {
  const proposed: Params = {};
  for (const step of orderOfSteps(workflow)) {
    const { tool, params } = workflow.steps[step];
    const open = Object.entries(params).flatMap(([name, value]) => {
      const input = inputNamedBy(value);
      return input && workflow.inputs[input].default === undefined ? [[name, input]] : [];
    });
    if (open.length === 0) continue;
    const known = Object.entries(paramsWithInputs(workflow, step, inputs)).filter(
      ([, value]) => referencesIn(value).length === 0,
    );
    const ofStep = await suggest(tool, Object.fromEntries(known));
    for (const [name, input] of open) if (name in ofStep) proposed[input] ??= ofStep[name];
  }
  return proposed;
}

function resultFor(reference: Reference, done: StepResult[]): Json {
  const { step, name } = targetOf(reference)!;
  const { outputs, values } = done.find((each) => each.name === step)!;
  if ("$output" in reference) {
    if (Object.hasOwn(outputs, name)) return outputs[name].path;
    throw new Refusal(
      `It takes the output "${reference.$output}", which the step "${step}" did not make. Change the settings of that step, or take another output.`,
    );
  }
  const value = valueAt(values, name) ?? null;
  if (value !== null) return value;
  throw new Refusal(
    `It takes the value "${step}.${name}", which the step "${step}" left empty. Check the data and the settings of that step.`,
  );
}

/** @param done the results of the steps before it */
export function paramsOfStep(
  workflow: Workflow,
  step: string,
  inputs: Params,
  done: StepResult[],
): Params {
  const params = paramsWithInputs(workflow, step, inputs);
  return mapReferences(params, (reference) => resultFor(reference, done));
}

/**
 * Refuses, by the step's name, an input that a later step would not take and a file that is
 * missing. Gives the files that the steps name.
 */
export function checkSteps(
  workflow: Workflow,
  inputs: Params,
  { steps = orderOfSteps(workflow), cwd = process.cwd() } = {},
): string[] {
  const files = new Set<string>();
  for (const step of steps) {
    const specs = findToolSpec(workflow.steps[step].tool)!.params;
    const known = mapParts(specs, paramsWithInputs(workflow, step, inputs), (value) =>
      isReference(value) ? PENDING : value,
    );
    withinStep(step, () =>
      parseParams(specs, known, (file) => {
        const absolute = path.resolve(cwd, file);
        requirePath(absolute);
        files.add(absolute);
        return absolute;
      }),
    );
  }
  return [...files];
}
