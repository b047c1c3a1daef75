// A workflow's file and the command line call a step by its name. People know its number and title.
import type { Workflow } from "../../contract/workflow.ts";
import type { FindTool } from "./inputs.ts";
import { atStep, orderOfSteps } from "./references.ts";

export function titleOfStep({ steps }: Workflow, step: string, findTool: FindTool): string {
  const { tool, title } = steps[step];
  return title ?? findTool(tool)?.title ?? tool;
}

/** Rewords what `atStep` puts before a message. */
export function withStepTitles(message: string, workflow: Workflow, findTool: FindTool): string {
  return orderOfSteps(workflow).reduce((text, step, i) => {
    const words = `Step ${i + 1}, ${titleOfStep(workflow, step, findTool)}: `;
    return text.replaceAll(atStep(step, ""), () => words);
  }, message);
}
