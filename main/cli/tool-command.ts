// The flags that `thalweg run` and `thalweg batch` make from a tool's declaration.
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { searchTools } from "../../app/common/tool-search.ts";
import { Refusal } from "../../app/common/errors.ts";
import { addsUp, parseFlag } from "../../app/common/flag-values.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { flagOf } from "../../app/common/param-rules.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";
import { allToolSpecs, findToolSpec } from "../../app/engine/installation.ts";
import type { SlurmOptions } from "../../app/engine/slurm/executor.ts";
import { flagHelp, resultHelp } from "./help.ts";

export interface RunFlags {
  params?: string;
  declare?: string[];
  out?: string;
  overwrite?: boolean;
  json?: boolean;
  vary?: string[];
  executor: "local" | "slurm";
}

export function requireTool(id: string): ToolSpec {
  const tool = findToolSpec(id);
  if (tool) return tool;
  // The module may be what is wrong.
  const found = [id, id.split(".").at(-1)!].flatMap((words) => searchTools(allToolSpecs(), words));
  const near = [...new Set(found)].slice(0, 3);
  const hint = near.length > 0 ? ` Did you mean ${near.map((each) => each.id).join(" or ")}?` : "";
  throw new Refusal(`There is no tool "${id}".${hint} \`thalweg tools\` lists them all.`);
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text))
    throw new InvalidArgumentError("It must be a whole number of 1 or more");
  return Number(text);
}

/** Parsing puts the tool's own flags into `params`. */
export function toolCommand(
  name: "run" | "batch",
  tool: ToolSpec,
  params: Params,
  warn: (message: string) => void = () => {},
): Command {
  const command = new Command(`thalweg ${name} ${tool.id}`)
    .description(`${tool.title}. ${tool.summary}\n\n${tool.help}`)
    .addHelpText("after", resultHelp(tool))
    .optionsGroup("Parameters:");
  for (const [key, spec] of Object.entries(tool.params)) {
    const option = new Option(
      `${flagOf(key)} ${spec.kind === "boolean" ? "[value]" : "<value>"}`,
      flagHelp(spec),
    );
    // Commander would take `--no-data` for the opposite of `--data`.
    option.negate = false;
    command.addOption(option).on(`option:${option.name()}`, (text: string | null) => {
      if (key in params && !addsUp(spec))
        warn(`${flagOf(key)} was given more than once, and takes one value. The last was used.`);
      params[key] = parseFlag(spec, text ?? "true", params[key]);
    });
  }
  command.optionsGroup("Options:");
  if (name === "batch")
    command.option("--vary <name values...>", "a parameter, and its value for each run");
  return withRunOptions(command, "time" in tool.params);
}

/** The flags of every command that runs a tool. */
export function withRunOptions(command: Command, hasOwnTime = false): Command {
  return command
    .configureOutput({ outputError() {} })
    .exitOverride()
    .option(
      "--params <file>",
      "a JSON file of parameters, or the record of a run to repeat; flags override it",
    )
    .option(
      "--declare <file=crs>",
      "read an input as being in this CRS, in place of its own; may be repeated",
      (text, before: string[] = []) => [...before, text],
    )
    .option(
      "--out <folder>",
      "the folder for the results; by default a new one named after the tool",
    )
    .option("--overwrite", "replace files of the same names in that folder")
    .option("--json", "print the result as one JSON object")
    .addOption(
      new Option("--executor <where>", "where to compute")
        .choices(["local", "slurm"])
        .default("local"),
    )
    .optionsGroup("With --executor slurm:")
    .option("--partition <name>", "the partition")
    .option(
      `${hasOwnTime ? "--time-limit" : "--time"} <limit>`,
      "the time limit of each task, such as 2:00:00",
    )
    .option("--memory <size>", "the memory of each task, such as 8G")
    .option("--cpus <n>", "the cores of each task")
    .option("--account <name>", "the account to charge")
    .option("--max-tasks <n>", "the most tasks in the job array", parseCount);
}

/** Undefined if the arguments asked for help, which has then been printed. */
export function parseArguments(
  command: Command,
  args: string[],
): (RunFlags & SlurmOptions) | undefined {
  try {
    const flags = command.parse(args, { from: "user" }).opts<RunFlags & SlurmOptions>();
    // A tool that has a `time` of its own takes that flag, and Slurm must not get its value.
    const hasOwnTime = command.options.some(({ long }) => long === "--time-limit");
    return hasOwnTime
      ? { ...flags, time: command.opts<{ timeLimit?: string }>().timeLimit }
      : flags;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return undefined;
    const problem = error.message
      .replace(/^error: /, "")
      .replace("\n", " ")
      .replace(/\.$/, "");
    throw new Refusal(`${problem}. \`${command.name()} --help\` lists the flags.`);
  }
}
