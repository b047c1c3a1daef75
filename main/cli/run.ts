// `thalweg run TOOL`, with flags that come from the tool's declaration.
import fs from "node:fs";
import { Command, CommanderError, Option } from "commander";
import type { Json } from "../../app/contract/data.ts";
import { searchTools } from "../../app/contract/describe.ts";
import { Refusal } from "../../app/contract/errors.ts";
import { flagOf, type Params } from "../../app/contract/param-spec.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";
import { findToolSpec, manifest } from "../../app/engine/installation.ts";
import { JobRunner } from "../../app/engine/jobs/runner.ts";
import { parseFlag, readParamsFile } from "./flags.ts";
import { flagHelp, printTools, resultHelp } from "./help.ts";
import { interruption, printResult, progressBar, resultAsJson } from "./output.ts";

export interface RunFlags {
  params?: string;
  out?: string;
  overwrite?: boolean;
  json?: boolean;
}

export function requireTool(id: string): ToolSpec {
  const tool = findToolSpec(id);
  if (tool) return tool;
  const all = manifest().catalogue.flatMap(({ tools }) => tools);
  const near = searchTools(all, id.split(".").at(-1)!.slice(0, 4)).slice(0, 3);
  const hint = near.length > 0 ? ` Did you mean ${near.map((each) => each.id).join(" or ")}?` : "";
  throw new Refusal(`There is no tool "${id}".${hint} \`thalweg tools\` lists them all.`);
}

/** A command with a flag for each of the tool's parameters, which parsing puts into `params`. */
export function toolCommand(name: string, tool: ToolSpec, params: Params): Command {
  const command = new Command(`thalweg ${name} ${tool.id}`)
    .description(`${tool.title}. ${tool.summary}\n\n${tool.help}`)
    .addHelpText("after", resultHelp(tool))
    .configureOutput({ outputError() {} })
    .exitOverride();
  for (const [key, spec] of Object.entries(tool.params)) {
    const option = new Option(
      `${flagOf(key)} ${spec.kind === "boolean" ? "[value]" : "<value>"}`,
      flagHelp(spec),
    );
    // Commander would take `--no-data` for the opposite of `--data`.
    option.negate = false;
    command.addOption(option.helpGroup("Parameters:"));
    command.on(`option:${option.name()}`, (text: string | null) => {
      params[key] = parseFlag(spec, text ?? "true", params[key] as Json | undefined);
    });
  }
  return command
    .option("--params <file>", "a JSON file of parameters, which flags override")
    .option(
      "--out <folder>",
      "the folder for the results; by default a new one named after the tool",
    )
    .option("--overwrite", "replace files of the same names in that folder")
    .option("--json", "print the result as one JSON object");
}

/** Gives false if the arguments asked for help, which has then been printed. */
export function parseArguments(command: Command, args: string[]): boolean {
  try {
    command.parse(args, { from: "user" });
    return true;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return false;
    const problem = error.message.replace(/^error: /, "").replace("\n", " ");
    throw new Refusal(`${problem}. \`${command.name()} --help\` lists the flags.`);
  }
}

export function unusedFolder(tool: string): string {
  const name = tool.replace(".", "-");
  let folder = name;
  for (let copy = 2; fs.existsSync(folder); copy++) folder = `${name}-${copy}`;
  return folder;
}

export async function runCommand([id, ...args]: string[]): Promise<void> {
  if (id === undefined || id === "--help" || id === "-h") {
    console.log("Usage: thalweg run TOOL [flags] [--params FILE.json] [--out FOLDER] [--json]\n");
    return printTools([], {});
  }
  const runner = new JobRunner();
  const bar = progressBar();
  try {
    runner.prepare();
    const tool = requireTool(id);
    const given: Params = {};
    const command = toolCommand("run", tool, given);
    if (!parseArguments(command, args)) return;
    const flags = command.opts<RunFlags>();
    const params = { ...(flags.params ? readParamsFile(flags.params) : {}), ...given };

    const { result, seconds } = await runner.run(
      { tool: id, params },
      {
        out: flags.out ?? unusedFolder(id),
        overwrite: flags.overwrite,
        signal: interruption(),
        onProgress: bar.update,
      },
    );
    bar.clear();
    if (flags.json) console.log(JSON.stringify({ ...resultAsJson(result), seconds }));
    else printResult(tool.title, result);
  } finally {
    bar.clear();
    runner.dispose();
  }
}
