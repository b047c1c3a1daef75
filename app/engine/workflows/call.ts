// A workflow as the command line and the library name it, made into the call of a tool.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../common/errors.ts";
import { stem } from "../../common/paths.ts";
import { parseParams } from "../../common/validate.ts";
import { OWN_PREFIX } from "../../common/workflows/check.ts";
import { eachId, eachNames } from "../../common/workflows/each-spec.ts";
import { workflowSpec } from "../../common/workflows/spec.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { ToolCall, ToolSpec } from "../../contract/tool.ts";
import type { Workflow } from "../../contract/workflow.ts";
import { parsePortableJson } from "../../project/portable-json.ts";
import { allToolSpecs, findToolSpec } from "../installation.ts";
import { asWorkflow, readWorkflowFile } from "./file.ts";
import { checkSteps } from "./step-params.ts";

export type WorkflowSpec = ToolSpec & { workflow: Workflow };

export const readyWorkflowSpecs = () =>
  allToolSpecs().filter((tool): tool is WorkflowSpec => tool.workflow !== undefined);

export const readyName = ({ id }: ToolSpec) => id.slice(id.indexOf(".") + 1);

function ownWorkflowSpec(name: string, workflow: Workflow): WorkflowSpec {
  const id = OWN_PREFIX + name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  return { ...workflowSpec(id, workflow, findToolSpec), workflow };
}

/** A workflow from its data, from its file, or else by the name or id of a ready one. */
export function openWorkflow(name: string | object, cwd = process.cwd()): WorkflowSpec {
  if (typeof name !== "string") {
    const data = parsePortableJson(JSON.stringify(name), cwd);
    return ownWorkflowSpec("unnamed", asWorkflow(data, "The workflow", cwd));
  }
  const file = path.resolve(cwd, name);
  if (fs.statSync(file, { throwIfNoEntry: false })?.isFile()) {
    return ownWorkflowSpec(stem(file), readWorkflowFile(file));
  }
  const ready = readyWorkflowSpecs();
  const found = ready.find((spec) => [spec.id, readyName(spec)].includes(name));
  if (found) return found;
  throw new Refusal(
    `There is no workflow "${name}": no file at ${file}, and no ready one. The ready ones are: ${ready.map(readyName).join(", ") || "none"}.`,
  );
}

/**
 * A single run whose inputs a step would refuse is refused here, before it goes to any queue.
 * @param each the table or layer for whose rows it runs, unless the inputs name one
 */
export function workflowCall(
  { id, workflow, params: specs }: WorkflowSpec,
  inputs: Params,
  { each, cwd }: { each?: string; cwd?: string } = {},
): ToolCall {
  const { rows } = eachNames(specs);
  const table = each ?? inputs[rows];
  if (table !== undefined) {
    return { tool: eachId(id), params: { ...inputs, [rows]: table }, workflow };
  }
  checkSteps(workflow, parseParams(specs, inputs), { cwd });
  return { tool: id, params: inputs, workflow };
}
