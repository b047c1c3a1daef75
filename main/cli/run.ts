// `thalweg run TOOL` and `thalweg batch TOOL`.
import fs from "node:fs";
import { Refusal } from "../../app/common/errors.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { flagOf } from "../../app/common/param-rules.ts";
import type { ToolCall, ToolSpec } from "../../app/contract/tool.ts";
import type { JobRunner } from "../../app/engine/jobs/runner.ts";
import { runOnSlurm } from "../../app/engine/slurm/executor.ts";
import { parseDeclaration, parseFlag, readParamsFile } from "./flags.ts";
import { printTools } from "./help.ts";
import { interruption, printResult, progressBar, resultAsJson } from "./output.ts";
import { parseArguments, requireTool, toolCommand } from "./tool-command.ts";

const USAGE = {
  run: "thalweg run TOOL [flags] [--params FILE.json] [--out FOLDER] [--json]",
  batch: "thalweg batch TOOL [flags] --vary PARAMETER VALUE... [--out FOLDER] [--json]",
};

function unusedFolder(tool: string): string {
  const name = tool.replace(".", "-");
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

export async function runCommand(
  runner: JobRunner,
  name: keyof typeof USAGE,
  [id, ...args]: string[],
): Promise<void> {
  if (id === undefined || id === "--help" || id === "-h") {
    console.log(`Usage: ${USAGE[name]}\n`);
    return printTools([], {});
  }
  const bar = progressBar();
  try {
    const tool = requireTool(id);
    const given: Params = {};
    const warnings = new Set<string>();
    const flags = parseArguments(
      toolCommand(name, tool, given, (text) => warnings.add(text)),
      args,
    );
    if (!flags) return;
    const params = { ...(flags.params ? readParamsFile(flags.params) : {}), ...given };
    const call = {
      ...(flags.vary ? batchCall(tool, params, flags.vary) : { tool: id, params }),
      declared: flags.declare && Object.fromEntries(flags.declare.map(parseDeclaration)),
    };
    const onSlurm = flags.executor === "slurm";
    const options = {
      out: flags.out ?? unusedFolder(id),
      overwrite: flags.overwrite,
      resume: true,
      // A lost connection to a login node must not cancel the cluster's work.
      signal: interruption(onSlurm ? ["SIGINT", "SIGTERM"] : undefined),
      onProgress: bar.update,
    };

    const inPieces = name === "batch" || tool.inPieces === true;
    const { result, seconds, kernelSeconds, kernels } = await (onSlurm
      ? runOnSlurm(runner, call, { ...options, inPieces }, flags)
      : runner.run(call, options));
    bar.clear();
    result.warnings.unshift(...warnings);
    const answer = { ...resultAsJson({ ...result, tool: id }), seconds, kernelSeconds, kernels };
    if (flags.json) console.log(JSON.stringify(answer));
    else printResult(tool.title, result);
  } finally {
    bar.clear();
  }
}
