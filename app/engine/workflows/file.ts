// A workflow's own file. It is data: reading it checks it, and runs nothing.
import fs from "node:fs";
import path from "node:path";
import * as z from "zod";
import { messageOf, Refusal } from "../../common/errors.ts";
import { isRecord } from "../../common/json.ts";
import { baseName, stem } from "../../common/paths.ts";
import { checkWorkflow } from "../../common/workflows/check.ts";
import { inputSpecs, type FindTool } from "../../common/workflows/inputs.ts";
import { mapPaths } from "../../common/workflows/parts.ts";
import { WORKFLOW_VERSION, workflowSchema, type Workflow } from "../../contract/workflow.ts";
import { requirePath } from "../../io/system/files.ts";
import { parsePortableJson, portableJson } from "../../project/portable-json.ts";
import { writeAtomically } from "../../project/safe-files.ts";
import { findToolSpec } from "../installation.ts";
import { decodeText } from "../text-files.ts";

/** A mistyped key, such as "defualt", would otherwise be dropped without a word. */
const { inputs, steps } = workflowSchema.shape;
const fileSchema = workflowSchema
  .extend({
    inputs: z.record(z.string(), inputs.unwrap().valueType.strict()).default({}),
    steps: z.record(z.string(), steps.valueType.strict()),
  })
  .strict();

/** A copy in which each file is changed that a step or an input's default names. */
function mapWorkflowPaths(
  workflow: Workflow,
  findTool: FindTool,
  change: (file: string) => string,
): Workflow {
  const specs = inputSpecs(workflow, findTool);
  const copy = structuredClone(workflow);
  for (const step of Object.values(copy.steps)) {
    step.params = mapPaths(findTool(step.tool)!.params, step.params, change);
  }
  for (const [name, input] of Object.entries(copy.inputs)) {
    if (input.default === undefined) continue;
    input.default = mapPaths(specs, { [name]: input.default }, change)[name];
  }
  return copy;
}

/**
 * Checks data as a workflow, and makes its paths absolute.
 * @param name what messages call it
 * @param folder what its relative paths start from
 */
export function asWorkflow(
  data: unknown,
  name: string,
  folder: string,
  findTool: FindTool = findToolSpec,
): Workflow {
  const version = isRecord(data) ? data.version : undefined;
  if (typeof version === "number" && version > WORKFLOW_VERSION) {
    throw new Refusal(
      `${name} was saved by a newer Thalweg (workflow version ${version}; this one reads up to ${WORKFLOW_VERSION}). Update Thalweg to use it.`,
    );
  }
  const parsed = fileSchema.safeParse(data);
  if (!parsed.success) {
    const [{ path: keys, message }] = parsed.error.issues;
    const place = keys.length > 0 ? `at ${keys.join(".")}: ` : "";
    throw new Refusal(
      `${name} is not a Thalweg workflow, or is damaged (${place}${message}). A workflow has "version": ${WORKFLOW_VERSION}, "inputs", and "steps" that each have a "tool" and "params".`,
    );
  }
  checkWorkflow(parsed.data, findTool);
  return mapWorkflowPaths(parsed.data, findTool, (file) => path.resolve(folder, file));
}

/** One without a title is named after its file. The files that it names need not exist. */
export function readWorkflowFile(file: string, findTool: FindTool = findToolSpec): Workflow {
  const [name, folder] = [baseName(file), path.dirname(path.resolve(file))];
  requirePath(file);
  let data: unknown;
  try {
    data = parsePortableJson(decodeText(fs.readFileSync(file), { name }), folder);
  } catch (error) {
    throw new Refusal(
      `The workflow ${name} cannot be read: ${messageOf(error)}. It must be a JSON file.`,
    );
  }
  const workflow = asWorkflow(data, name, folder, findTool);
  return { ...workflow, title: workflow.title ?? stem(file) };
}

/** Its paths are written relative to the file. A workflow that could not be read again is refused. */
export function writeWorkflowFile(file: string, given: Workflow): void {
  const folder = path.dirname(path.resolve(file));
  const workflow = asWorkflow(given, "The workflow", folder);
  const paths = new Set<string>();
  mapWorkflowPaths(workflow, findToolSpec, (each) => {
    paths.add(each);
    return each;
  });
  writeAtomically(
    file,
    portableJson(workflow, folder, (text) => paths.has(text)),
  );
}
