// What feeds a workflow's steps, and the words for it.
import {
  orderOfSteps,
  inputNamedBy,
  isReference,
  referencesIn,
  stepsBefore,
  targetOf,
} from "../../app/common/workflows/references.ts";
import { inputSpecs } from "../../app/common/workflows/inputs.ts";
import type { Reference, Workflow } from "../../app/contract/workflow.ts";
import { useApplication } from "../shell/application.ts";
import type { LinkedStep } from "./diagram-layout.ts";

export function stepTitle({ steps }: Workflow, step: string): string {
  const { title, tool } = steps[step];
  return title ?? useApplication().findTool(tool)?.title ?? step;
}

export function inputLabels(workflow: Workflow): Record<string, string> {
  const specs = inputSpecs(workflow, useApplication().findTool);
  return Object.fromEntries(Object.entries(specs).map(([name, { label }]) => [name, label]));
}

export function linkedSteps(workflow: Workflow): LinkedStep[] {
  return orderOfSteps(workflow).map((name) => {
    const references = referencesIn(workflow.steps[name].params);
    const inputs = new Set(references.flatMap((reference) => inputNamedBy(reference) ?? []));
    return { name, inputs: [...inputs], after: stepsBefore(workflow, name) };
  });
}

/** By parameter of a step, a sentence for each that an input or another step feeds. */
export function fedParams(workflow: Workflow, step: string): Record<string, string> {
  const [labels, order] = [inputLabels(workflow), orderOfSteps(workflow)];
  function inWords(reference: Reference): string {
    if ("$input" in reference) return `the input “${labels[reference.$input]}”`;
    const target = targetOf(reference)!;
    const tool = useApplication().findTool(workflow.steps[target.step].tool);
    const label = tool?.["$output" in reference ? "outputs" : "values"][target.name]?.label;
    return `“${label ?? target.name}” of step ${order.indexOf(target.step) + 1}`;
  }
  const entries = Object.entries(workflow.steps[step].params).flatMap(([name, value]) => {
    const sources = new Intl.ListFormat("en-GB").format(referencesIn(value).map(inWords));
    const isWhole = [value].flat().every(isReference);
    return sources ? [[name, `${isWhole ? "From" : "Partly from"} ${sources}`]] : [];
  });
  return Object.fromEntries(entries);
}
