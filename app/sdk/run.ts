// Calls a tool with its inputs opened, for a job, for a dialog's preview, or from another tool.
import path from "node:path";
import { silent } from "../common/feedback.ts";
import { toJson } from "../common/json.ts";
import { parseParams } from "../common/validate.ts";
import type { Crs } from "../contract/data.ts";
import type { Params, ParamSpecs } from "../contract/param-spec.ts";
import { inputOpener, openAll, type InputContext, type Scope } from "./inputs/input.ts";
import type { AnyTool, ToolContext, ToolResult } from "./tool.ts";

/** What a job gives to a tool. The rest of its context is made here. */
export type JobContext = Omit<ToolContext, "run" | "afterRun">;

/** Lets `work` open inputs, and closes them after it. */
export async function withInputs<Context extends Omit<InputContext, "afterRun">, Answer>(
  specs: ParamSpecs,
  params: Params,
  base: Context,
  work: (open: Scope["opened"], context: Context & InputContext) => Answer | Promise<Answer>,
  opened?: object,
): Promise<Answer> {
  const finishers: (() => void)[] = [];
  const context = { ...base, afterRun: (finish: () => void) => void finishers.push(finish) };
  try {
    return await work(inputOpener(specs, params, context, undefined, opened), context);
  } finally {
    for (const finish of finishers) finish();
  }
}

/** For a dialog's proposals and previews, whose warnings are left to the run. */
export function quietContext(declared: Record<string, Crs> = {}): Omit<InputContext, "afterRun"> {
  return { ...silent, forDialog: true, dependsOn() {}, declaredCrs: (file) => declared[file] };
}

/** @param params checked against the tool's declaration, with absolute paths */
export function runTool(
  tool: AnyTool,
  params: Params,
  job: JobContext,
  opened?: object,
): Promise<ToolResult> {
  const run: ToolContext["run"] = (
    inner,
    given,
    { feedback = job, folder = "", keep = true, opened } = {},
  ) =>
    runTool(
      inner as AnyTool,
      parseParams(inner.params, toJson<Params>(given)),
      {
        ...job,
        progress: feedback.progress,
        warn: feedback.warn,
        pieces: (count, work, own = feedback, options) => job.pieces(count, work, own, options),
        output: (name) => (keep ? job.output : job.scratch)(path.join(folder, name)),
        scratch: (name) => job.scratch(path.join(folder, `${inner.id}.scratch`, name)),
        destination: path.join(job.destination, folder),
      },
      opened,
    ) as never;
  return withInputs(
    tool.params,
    params,
    { ...job, run },
    async (open, context) => tool.run((await openAll(params, open)) as never, context),
    opened,
  );
}
