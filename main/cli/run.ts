// `thalweg run TOOL` and `thalweg batch TOOL`.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../app/common/errors.ts";
import { parseFlag } from "../../app/common/flag-values.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { flagOf } from "../../app/common/param-rules.ts";
import type { ToolCall, ToolSpec } from "../../app/contract/tool.ts";
import type { Execution } from "../../app/engine/jobs/execute.ts";
import {
  asRunRecord,
  differencesFrom,
  leaveRecord,
  type RunRecord,
} from "../../app/engine/jobs/run-record.ts";
import type { JobRunner } from "../../app/engine/jobs/runner.ts";
import { runOnSlurm, type SlurmOptions } from "../../app/engine/slurm/executor.ts";
import { parseDeclaration, readParamsFile } from "./flags.ts";
import { printTools } from "./help.ts";
import { interruption, printResult, progressBar, resultAsJson } from "./output.ts";
import { parseArguments, requireTool, toolCommand, type RunFlags } from "./tool-command.ts";

const USAGE = {
  run: "thalweg run TOOL [flags] [--params FILE.json] [--out FOLDER] [--json]",
  batch: "thalweg batch TOOL [flags] --vary PARAMETER VALUE... [--out FOLDER] [--json]",
};

function unusedFolder(tool: string): string {
  const name = tool.replace(/[.:]/g, "-");
  let folder = name;
  for (let copy = 2; fs.existsSync(folder); copy++) folder = `${name}-${copy}`;
  return folder;
}

function batchCall(tool: ToolSpec, params: Params, [name, ...texts]: string[]): ToolCall {
  const parameter = Object.keys(tool.params).find(
    (key) => key === name || flagOf(key) === `--${name}`,
  );
  if (!parameter) {
    throw new Refusal(
      `${tool.id} has no parameter "${name}" to vary. It has ${Object.keys(tool.params).join(", ")}.`,
    );
  }
  // Each value adds to what the parameter's own flag gave, so one key of a setting can vary.
  const values = texts.map((text) => parseFlag(tool.params[parameter], text, params[parameter]));
  return { tool: `${tool.id}:${parameter}`, params: { ...params, [parameter]: values } };
}

/** The parameter that a recorded batch varied. The record of another tool is refused. */
function variedIn(record: RunRecord, tool: ToolSpec, file: string): string | undefined {
  if (record.tool === tool.id) return undefined;
  if (record.tool.startsWith(`${tool.id}:`)) return record.tool.slice(tool.id.length + 1);
  throw new Refusal(
    `${file} is the record of a run of ${record.tool.split(":")[0]}, not of ${tool.id}. Name that tool to repeat it.`,
  );
}

/** What the flags ask for, on top of the parameters or the record that `--params` names. */
function callFromFlags(
  name: keyof typeof USAGE,
  tool: ToolSpec,
  flags: RunFlags,
  given: Params,
): { call: ToolCall; repeated?: RunRecord } {
  const file = flags.params;
  const saved = file ? readParamsFile(file) : {};
  const repeated = file ? asRunRecord(saved, file) : undefined;
  const varied = repeated && variedIn(repeated, tool, file!);
  const params = { ...(repeated?.params ?? saved), ...given };

  let call: ToolCall = { tool: tool.id, params };
  if (varied && !(varied in given)) {
    if (
      name === "run" ||
      (flags.vary && ![varied, flagOf(varied).slice(2)].includes(flags.vary[0]))
    ) {
      throw new Refusal(
        `${file} is the record of a batch over ${flagOf(varied)}. Repeat it with \`thalweg batch\` and no --vary, or give ${flagOf(varied)} one value.`,
      );
    }
    if (flags.vary) delete params[varied];
    else call.tool = repeated.tool;
  } else if (name === "batch" && !flags.vary) {
    throw new Refusal("A batch needs --vary, with a parameter and its value for each run.");
  }
  if (flags.vary) call = batchCall(tool, params, flags.vary);

  return { call: { ...call, declared: declaredBy(flags, repeated) }, repeated };
}

/** The CRSs of `--declare`, on top of those of the run that is repeated. */
export function declaredBy(flags: RunFlags, repeated?: RunRecord): ToolCall["declared"] {
  const declared = [
    ...(repeated?.declared ?? []).map((each) => [each.path, each.crs]),
    ...(flags.declare ?? []).map(parseDeclaration).map(([each, crs]) => [path.resolve(each), crs]),
  ] as [string, string][];
  return declared.length > 0 ? Object.fromEntries(declared) : undefined;
}

interface Circumstances {
  /** About the flags. */
  warnings: Set<string>;
  repeated?: RunRecord;
  /** Called once the run has succeeded, before its result is printed. */
  afterwards?(
    execution: Execution,
    place: { folder: string; started: Date },
  ): Promise<{ project?: string }>;
}

/** Runs a call here or on Slurm, leaves its record, and prints its result. */
export async function runAndPrint(
  runner: JobRunner,
  tool: ToolSpec,
  call: ToolCall,
  flags: RunFlags & SlurmOptions,
  { warnings, repeated, afterwards }: Circumstances,
): Promise<void> {
  const bar = progressBar();
  const onSlurm = flags.executor === "slurm";
  const options = {
    out: flags.out ?? unusedFolder(tool.id),
    overwrite: flags.overwrite,
    resume: true,
    // A lost connection to a login node must not cancel the cluster's work.
    signal: interruption(onSlurm ? ["SIGINT", "SIGTERM"] : undefined),
    onProgress: bar.update,
  };

  const inPieces = tool.inPieces === true;
  const started = new Date();
  const running = onSlurm
    ? runOnSlurm(runner, call, { ...options, inPieces }, flags)
    : runner.run(call, options);
  const execution = await running.finally(bar.clear);
  const { result, inputs, seconds, kernelSeconds, kernels } = execution;
  result.warnings.unshift(
    ...warnings,
    ...(repeated ? await differencesFrom(repeated, inputs) : []),
  );
  const record = await leaveRecord(call, execution, { out: options.out, started });
  const { project } =
    (await afterwards?.(execution, { folder: path.resolve(options.out), started })) ?? {};
  const answer = {
    ...resultAsJson({ ...result, tool: tool.id }),
    record,
    project,
    seconds,
    kernelSeconds,
    kernels,
  };
  if (flags.json) console.log(JSON.stringify(answer));
  else printResult(tool.title, result, { record, project });
}

export async function runCommand(
  runner: JobRunner,
  name: keyof typeof USAGE,
  [id, ...args]: string[],
): Promise<void> {
  if (id === undefined || id === "--help" || id === "-h") {
    console.log(`Usage: ${USAGE[name]}\n`);
    return printTools([], {});
  }
  const tool = requireTool(id);
  const given: Params = {};
  const warnings = new Set<string>();
  const flags = parseArguments(
    toolCommand(name, tool, given, (text) => warnings.add(text)),
    args,
  );
  if (!flags) return;
  const { call, repeated } = callFromFlags(name, tool, flags, given);
  const inPieces = name === "batch" || tool.inPieces;
  await runAndPrint(runner, { ...tool, inPieces }, call, flags, { warnings, repeated });
}
