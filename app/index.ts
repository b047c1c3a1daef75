// Thalweg as a library: `import { run } from "thalweg"`.
import type { Json } from "./contract/data.ts";
import type { Result } from "./contract/result.ts";
import type { Params } from "./contract/param-spec.ts";
import type { Given, ParamSet } from "./sdk/params.ts";
import type { Chart } from "./contract/chart.ts";
import type { ToolResult } from "./sdk/tool.ts";
import type { ToolSpec } from "./contract/tool.ts";
import { allToolSpecs } from "./engine/installation.ts";
import { JobRunner, type JobOptions } from "./engine/jobs/runner.ts";
import type { MODULES } from "./engine/registry.ts";

export { Cancelled, Refusal } from "./common/errors.ts";
export type { Chart, ToolSpec };

export interface RunOptions extends JobOptions {
  /** By an input's path, the CRS to read it in, in place of its own. Nothing is transformed. */
  declared?: Record<string, string>;
}

type Tools = Awaited<
  ReturnType<(typeof MODULES)[keyof typeof MODULES]>
>["default"]["tools"][number];
type ToolOf<Id extends ToolId> = Extract<Tools, { id: Id }>;

export type ToolId = Tools["id"];
export type ToolParams<Id extends ToolId> =
  ToolOf<Id> extends { params: infer P extends ParamSet } ? Given<P> : never;
/** A number that is undefined for the data, such as the mean of nothing, is `null`. */
export type ToolValues<Id extends ToolId> =
  Awaited<ReturnType<ToolOf<Id>["run"]>> extends ToolResult<infer Values> ? Values : never;

export interface RunResult<Id extends ToolId = ToolId> {
  tool: Id;
  values: ToolValues<Id>;
  /** Absolute paths, by name. */
  outputs: Record<string, string>;
  warnings: string[];
  /** How the result was made, such as by which change of datum. */
  notes: string[];
  charts: Chart[];
}

/** Runs a tool in a process of its own. Input that cannot be used rejects with a `Refusal`. */
export async function run<Id extends ToolId>(
  tool: Id,
  params: ToolParams<Id>,
  { declared, ...options }: RunOptions,
): Promise<RunResult<Id>> {
  const { result } = await new JobRunner().run(
    { tool, params: params as Params, declared },
    options,
  );
  return answerOf(result) as RunResult<Id>;
}

function answerOf({ tool, values, outputs, warnings, notes, charts }: Result) {
  const paths = Object.entries(outputs).map(([name, { path }]) => [name, path] as const);
  return { tool, values, outputs: Object.fromEntries(paths), warnings, notes, charts };
}

export interface WorkflowOptions extends RunOptions {
  /** A table or layer. The workflow runs for each of its rows, whose columns fill inputs. */
  each?: string;
}

export interface WorkflowResult extends Omit<RunResult, "tool" | "values"> {
  tool: string;
  /** Each step's values, by its name. With `each`, the counts of rows. Outputs are `step.output`. */
  values: Record<string, Json>;
}

/**
 * Runs a workflow in a process of its own.
 * @param workflow its file, the name of a ready one, or its data, whose paths start from `cwd`
 */
export async function runWorkflow(
  workflow: string | object,
  inputs: Params,
  { declared, each, ...options }: WorkflowOptions,
): Promise<WorkflowResult> {
  const { openWorkflow, workflowCall } = await import("./engine/workflows/call.ts");
  const { cwd } = options;
  const call = workflowCall(openWorkflow(workflow, cwd), inputs, { each, cwd });
  return answerOf((await new JobRunner().run({ ...call, declared }, options)).result);
}

/** The declarations of all tools. */
export function listTools(): ToolSpec[] {
  return allToolSpecs();
}
