// A workflow as a tool's declaration, from which come its dialog, flags and help.
import type { OutputSpec, ToolCall, ToolSpec, ValueSpec } from "../../contract/tool.ts";
import type { Workflow } from "../../contract/workflow.ts";
import { unlessRefused } from "../errors.ts";
import { toJson } from "../json.ts";
import { checkWorkflow } from "./check.ts";
import { eachSpec, workflowOfEach } from "./each-spec.ts";
import { inputSpecs, type FindTool } from "./inputs.ts";
import { shownSteps, orderOfSteps } from "./references.ts";
import { titleOfStep } from "./step-words.ts";

export type { FindTool };

export const isWorkflowId = (tool: string) => tool.startsWith("workflow.");

/** A step's output as one of the whole run. Only the step's own tool could answer a click on it. */
export function outputOfWorkflow<Each extends OutputSpec>(
  output: Each,
  step: string,
  isShown: boolean,
): Each {
  const { show, family } = output;
  return toJson<Each>({
    ...output,
    show: isShown ? show : undefined,
    family: family && `${step}.${family}`,
    inspect: undefined,
    stepped: undefined,
  });
}

/** Adds the step's name to each label that another step has too. */
export function withDistinctLabels<Each extends { label: string }>(
  entries: { step: string; name: string; item: Each }[],
): [string, Each][] {
  return entries.map(({ step, name, item }) => {
    const isShared = entries.some(
      (other) => other.step !== step && other.item.label === item.label,
    );
    return [`${step}.${name}`, isShared ? { ...item, label: `${item.label} (${step})` } : item];
  });
}

/** Its parameters are the workflow's inputs. A workflow with a fault is refused. */
export function workflowSpec(id: string, workflow: Workflow, findTool: FindTool): ToolSpec {
  checkWorkflow(workflow, findTool);
  const shown = shownSteps(workflow);
  const steps = orderOfSteps(workflow).map((step) => {
    const tool = findTool(workflow.steps[step].tool)!;
    return { step, tool, title: titleOfStep(workflow, step, findTool) };
  });
  const values = steps.flatMap(({ step, tool }) =>
    Object.entries(tool.values).map(([name, value]) => {
      const item: ValueSpec = shown.includes(step) ? value : { ...value, headline: false };
      return { step, name, item };
    }),
  );
  const outputs = steps.toReversed().flatMap(({ step, tool }) =>
    Object.entries(tool.outputs).map(([name, output]) => {
      return { step, name, item: outputOfWorkflow(output, step, shown.includes(step)) };
    }),
  );
  return {
    id,
    title: workflow.title ?? "Workflow",
    summary: workflow.summary ?? `Runs ${steps.map(({ title }) => `“${title}”`).join(", then ")}.`,
    help: steps
      .map(({ step, tool, title }, i) => `Step ${i + 1}, ${title} (${step}). ${tool.summary}`)
      .join("\n\n"),
    tags: ["workflow", ...(workflow.tags ?? [])],
    citations: [...new Set(steps.flatMap(({ tool }) => tool.citations ?? []))],
    params: inputSpecs(workflow, findTool),
    values: Object.fromEntries(withDistinctLabels(values)),
    outputs: Object.fromEntries(withDistinctLabels(outputs)),
    assists: steps.some(({ tool }) => tool.assists.includes("suggest")) ? ["suggest"] : [],
    workflow,
  };
}

/** The tool of a call or a run. Undefined if this version lacks it, or cannot run its workflow. */
export function specOfCall(
  { tool, workflow }: Pick<ToolCall, "tool" | "workflow">,
  findTool: FindTool,
): ToolSpec | undefined {
  const single = workflowOfEach(tool);
  const id = single ?? tool;
  return unlessRefused(() => {
    const spec = workflow ? workflowSpec(id, workflow, findTool) : findTool(id);
    return spec && single ? { ...eachSpec(spec), workflow: spec.workflow } : spec;
  });
}
