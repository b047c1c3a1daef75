// A workflow as a tool, so that it is checked, staged, recorded and sent to a cluster like any other.
import { atStep, shownSteps } from "../../common/workflows/references.ts";
import { outputOfWorkflow, withDistinctLabels, workflowSpec } from "../../common/workflows/spec.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { StepResult } from "../../contract/result.ts";
import type { Workflow } from "../../contract/workflow.ts";
import type { AnyTool, ToolResult } from "../../sdk/tool.ts";
import { findToolSpec } from "../installation.ts";
import { runSteps } from "./steps.ts";

/** It has the values and outputs of all steps, and shows those of `shownSteps`. */
function resultOfSteps(workflow: Workflow, steps: StepResult[]): ToolResult {
  const shownNames = shownSteps(workflow);
  const shown = steps.filter(({ name }) => shownNames.includes(name));
  const outputs = steps.toReversed().flatMap(({ name: step, outputs }) =>
    Object.entries(outputs).map(([name, output]) => {
      const warnings = output.warnings?.map((warning) => atStep(step, warning));
      const item = outputOfWorkflow({ ...output, warnings }, step, shownNames.includes(step));
      return { step, name, item };
    }),
  );
  const figures = shown.flatMap(({ name: step, figures }) =>
    figures.map((item) => ({ step, name: item.label, item })),
  );
  return {
    values: Object.fromEntries(steps.map(({ name, values }) => [name, values])),
    figures: withDistinctLabels(figures).map(([, figure]) => figure),
    outputs: Object.fromEntries(withDistinctLabels(outputs)),
    charts: shown.flatMap(({ name, charts }) =>
      charts.map((chart) => ({
        ...chart,
        linkedOutput: chart.linkedOutput && `${name}.${chart.linkedOutput}`,
      })),
    ),
    notes: steps.flatMap(({ name, notes, warnings }) => {
      const text = notes.filter((note) => !warnings.includes(note)).join(" ");
      return text ? atStep(name, text) : [];
    }),
    context: shown.flatMap(({ context }) => context),
    next: shown.flatMap(({ next }) => next),
    steps,
  };
}

export function workflowTool(id: string, workflow: Workflow): AnyTool {
  const { assists: _assists, ...spec } = workflowSpec(id, workflow, findToolSpec);
  return {
    ...spec,
    // The result describes each output in full, as its step gave it.
    outputs: {},
    async run(inputs: Params, context) {
      const steps = await runSteps(workflow, inputs, context);
      for (const { name, warnings } of steps) {
        for (const warning of warnings) context.warn(atStep(name, warning));
      }
      return resultOfSteps(workflow, steps);
    },
  };
}
