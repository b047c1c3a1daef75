// `thalweg workflow FILE`.
import fs from "node:fs";
import { Command } from "commander";
import { Refusal } from "../../app/common/errors.ts";
import { addsUp, parseFlag } from "../../app/common/flag-values.ts";
import { sameJson } from "../../app/common/form-values.ts";
import { flagOf } from "../../app/common/param-rules.ts";
import { eachNames, eachSpec, workflowOfEach } from "../../app/common/workflows/each-spec.ts";
import type { Params, ParamSpecs } from "../../app/contract/param-spec.ts";
import { runOf } from "../../app/engine/jobs/project-runs.ts";
import { asRunRecord, type RunRecord } from "../../app/engine/jobs/run-record.ts";
import type { JobRunner } from "../../app/engine/jobs/runner.ts";
import {
  openWorkflow,
  readyName,
  readyWorkflowSpecs,
  workflowCall,
  type WorkflowSpec,
} from "../../app/engine/workflows/call.ts";
import { writeProjectOfRun } from "../../app/engine/workflows/project.ts";
import { withProjectEnding } from "../../app/project/project-file.ts";
import { readParamsFile } from "./flags.ts";
import { flagHelp, resultHelp } from "./help.ts";
import { aligned } from "./output.ts";
import { declaredBy, runAndPrint } from "./run.ts";
import { parseArguments, withRunOptions } from "./tool-command.ts";

interface WorkflowFlags {
  input?: string[];
  each?: string;
  project?: string;
  help?: boolean;
}

function workflowFlags(): Command {
  const command = new Command("thalweg workflow")
    .description("Runs the steps of a workflow, once or for each row of a table.")
    .argument("[file]", "a workflow's file, or the name of a ready one")
    .helpOption(false)
    .option("-h, --help", "show this, and with a file its inputs")
    .option(
      "--input <name=value>",
      "the value of an input, written as for that parameter's flag; may be repeated",
      (text, before: string[] = []) => [...before, text],
    )
    .option("--each <table>", "run for each row of this table or layer, whose columns fill inputs")
    .option("--project <file>", "also write a project with the run, for `report` and `replay`");
  return withRunOptions(command);
}

function printHelp(command: Command, spec: WorkflowSpec | undefined): void {
  console.log(command.helpInformation());
  if (!spec) {
    const ready = readyWorkflowSpecs().map((each): [string, string] => [
      readyName(each),
      each.summary,
    ]);
    if (ready.length > 0) console.log(`Ready workflows:\n${aligned(ready)}`);
    return;
  }
  const listed = (specs: ParamSpecs, names: string[]) =>
    aligned(names.map((name) => [name, flagHelp(specs[name])])) || "  none";
  const { rows: _rows, ...ofRows } = eachNames(spec.params);
  console.log(
    [
      `${spec.title}. ${spec.summary}`,
      spec.help,
      `Inputs:\n${listed(spec.params, Object.keys(spec.params))}`,
      `More inputs with --each:\n${listed(eachSpec(spec).params, Object.values(ofRows))}\n${resultHelp(spec)}`,
    ].join("\n\n"),
  );
}

/** An input may also be spelt as its flag is, as `cell-size` for `cellSize`. */
function parseInputs(specs: ParamSpecs, texts: string[], warnings: Set<string>): Params {
  const names = Object.keys(specs);
  const inputs: Params = {};
  for (const text of texts) {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (key === undefined) throw new Refusal(`--input needs NAME=VALUE, not "${text}".`);
    const name = names.includes(key) ? key : names.find((each) => flagOf(each) === `--${key}`);
    if (name === undefined) {
      throw new Refusal(
        `The workflow has no input "${key}". Its inputs are: ${names.join(", ") || "none"}.`,
      );
    }
    if (name in inputs && !addsUp(specs[name])) {
      warnings.add(`"${name}" was given more than once, and takes one value. The last was used.`);
    }
    inputs[name] = parseFlag(specs[name], value, inputs[name]);
  }
  return inputs;
}

function recordedWorkflow({ tool, workflow }: RunRecord, file: string): WorkflowSpec {
  const id = workflowOfEach(tool) ?? tool;
  if (!id.startsWith("workflow.") || id.includes(":")) {
    throw new Refusal(
      `${file} is the record of a run of ${tool}. Repeat it with \`thalweg ${id.includes(":") ? "batch" : "run"}\`.`,
    );
  }
  return { ...openWorkflow(workflow ?? id), id };
}

function projectFile(given: string, overwrite = false): string {
  const file = withProjectEnding(given);
  if (overwrite || !fs.existsSync(file)) return file;
  throw new Refusal(
    `${file} already exists. Choose another name for --project, or add --overwrite.`,
  );
}

export async function workflowCommand(runner: JobRunner, args: string[]): Promise<void> {
  const command = workflowFlags();
  const parsed = parseArguments(command, args)!;
  const flags: typeof parsed & WorkflowFlags = parsed;
  const saved = flags.params ? readParamsFile(flags.params) : {};
  const repeated = flags.params ? asRunRecord(saved, flags.params) : undefined;
  const recorded = repeated && recordedWorkflow(repeated, flags.params!);
  const spec = command.args.length > 0 ? openWorkflow(command.args[0]) : recorded;
  if (flags.help || args.length === 0) return printHelp(command, spec);
  if (!spec)
    throw new Refusal("Name the workflow's file, or a ready workflow. --help lists those.");

  const warnings = new Set<string>();
  if (recorded && !sameJson(recorded.workflow.steps, spec.workflow.steps)) {
    warnings.add("The workflow's steps are not those of the recorded run. The results may differ.");
  }
  const before = repeated?.params ?? saved;
  const overRows = flags.each !== undefined || eachNames(spec.params).rows in before;
  const tool = overRows ? eachSpec(spec) : spec;
  const inputs = { ...before, ...parseInputs(tool.params, flags.input ?? [], warnings) };
  const call = { ...workflowCall(spec, inputs, flags), declared: declaredBy(flags, repeated) };
  const project = flags.project && projectFile(flags.project, flags.overwrite);

  await runAndPrint(runner, tool, call, flags, {
    warnings,
    repeated,
    async afterwards(execution, place) {
      if (!project) return {};
      // Checked again, since a project of that name may have been saved during the run.
      const file = projectFile(project, flags.overwrite);
      writeProjectOfRun(file, call, await runOf(call, execution, place));
      return { project };
    },
  });
}
