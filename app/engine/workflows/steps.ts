// Runs a workflow's steps one after another in the job's own process, each as it would run singly.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../common/errors.ts";
import { step as share, type Feedback } from "../../common/feedback.ts";
import { isWithin } from "../../common/paths.ts";
import { atStep, inputNamedBy, orderOfSteps } from "../../common/workflows/references.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { StepResult } from "../../contract/result.ts";
import type { Workflow } from "../../contract/workflow.ts";
import { freeMemory } from "../../io/system/free-memory.ts";
import { removeFolder } from "../../project/temporary-folders.ts";
import type { ToolContext } from "../../sdk/tool.ts";
import { execute } from "../jobs/execute.ts";
import { loadTool } from "../registry.ts";
import { checkSteps, paramsOfStep } from "./step-params.ts";

async function runStep(
  name: string,
  { tool: id, title }: Workflow["steps"][string],
  given: Params,
  context: ToolContext,
  feedback: Feedback,
): Promise<StepResult> {
  const tool = await loadTool(id);
  const [outputs, scratch] = [context.output(name), context.scratch(`step-${name}`)];
  for (const folder of [outputs, scratch]) fs.mkdirSync(folder, { recursive: true });
  // What an earlier step made is a part of this run, and none of its inputs.
  const dependOn = (files: string[]) => {
    const isOwn = (file: string) => context.moves.some(([folder]) => isWithin(file, folder));
    for (const file of files) if (!isOwn(file)) context.dependsOn(file);
  };
  const { result, params, inputs } = await execute(tool, given, {
    outputs,
    scratch,
    destination: path.join(context.destination, name),
    moves: context.moves,
    cwd: process.cwd(),
    declared: context.declared,
    onProgress: (fraction, doing) =>
      feedback.progress(fraction, [title ?? tool.title, doing].filter(Boolean).join(": ")),
    outerPieces(read) {
      dependOn(read);
      return context.pieces;
    },
  });
  dependOn(inputs);
  removeFolder(scratch);
  if (fs.readdirSync(outputs).length === 0) fs.rmdirSync(outputs);
  const { steps: _inner, ...own } = result;
  return { ...own, name, title: title ?? tool.title, params };
}

/**
 * Each step writes into a folder of its name among the run's outputs. Their warnings are left to the caller.
 */
export async function runSteps(
  workflow: Workflow,
  inputs: Params,
  context: ToolContext,
): Promise<StepResult[]> {
  const steps = orderOfSteps(workflow);
  for (const file of checkSteps(workflow, inputs, { steps })) context.dependsOn(file);
  // Named first, so that a folder that is in the way is refused before the work.
  for (const name of steps) context.output(name);

  const results: StepResult[] = [];
  for (const [index, name] of steps.entries()) {
    const step = workflow.steps[name];
    const feedback = share(context, index / steps.length, (index + 1) / steps.length);
    if (index > 0) freeMemory();
    try {
      const params = paramsOfStep(workflow, name, inputs, results);
      results.push(await runStep(name, step, params, context, feedback));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const input = inputNamedBy(step.params[error.parameter ?? ""]);
      throw new Refusal(atStep(name, error.message), input);
    }
  }
  return results;
}
