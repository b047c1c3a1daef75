// One tool over many values of one parameter. A batch is itself a tool whose pieces are the runs,
// so it is checked, staged, resumed and spread over a cluster like any other.
import fs from "node:fs";
import path from "node:path";
import type { Json } from "../../contract/data.ts";
import { stem } from "../../common/paths.ts";
import { describeValue } from "../../common/describe.ts";
import { csvText } from "../../common/csv.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { toJson } from "../../common/json.ts";
import type { Params, ParamSpecs } from "../../contract/param-spec.ts";
import type { AnyTool, ToolContext } from "../../sdk/tool.ts";
import type { ToolCall } from "../../contract/tool.ts";
import { safeFileName } from "../../project/safe-files.ts";
import { JobRunner, type Onward } from "./runner.ts";

interface Outcome {
  values: Record<string, Json>;
  warnings: string[];
  inputs?: string[];
  refusal?: string;
}

/** A refusal belongs in the table. Any other failure ends the batch, which can then be resumed. */
async function runOne(
  runner: JobRunner,
  call: ToolCall,
  place: { out: string } & Onward,
  feedback: Feedback,
): Promise<Outcome> {
  try {
    const { result, inputs } = await runner.run(call, {
      ...place,
      onProgress: (fraction) => feedback.progress(fraction),
    });
    return { ...result, inputs };
  } catch (error) {
    if (error instanceof Refusal) return { values: {}, warnings: [], refusal: error.message };
    throw error;
  }
}

/** The plain values of a result, with nested ones under dotted names. */
function plainValues(value: Json, name = ""): [string, string | number][] {
  if (value === null || Array.isArray(value)) return [];
  if (typeof value !== "object")
    return [[name, typeof value === "boolean" ? String(value) : value]];
  return Object.entries(value).flatMap(([key, item]) =>
    plainValues(item, name ? `${name}.${key}` : key),
  );
}

/** Each value as text, and the name of its folder. */
function labelsOf(choices: Json[]) {
  return choices.map((choice, index) => {
    // Scripts rely on these names and cells, so an empty place stays "null" and not the window's dash.
    const spelt = JSON.parse(JSON.stringify(choice, (_, part: Json) => part ?? "null")) as Json;
    const text = describeValue(undefined, spelt);
    const number = String(index + 1).padStart(String(choices.length).length, "0");
    const name = `${number}-${safeFileName(/[\\/]/.test(text) ? stem(text) : text)}`;
    return { text, name };
  });
}

async function runBatch(tool: AnyTool, parameter: string, params: Params, context: ToolContext) {
  const choices = params[parameter] as Json[];
  const labels = labelsOf(choices);
  // Named first, so that a file that is in the way is refused before the work.
  const table = context.output("results.csv");
  const folders = labels.map(({ name }) => context.output(name));
  const runner = new JobRunner();
  runner.keepWarm();
  const pieces = await context
    .pieces(choices.length, (index, folder, feedback) => {
      feedback.progress(0, `Run ${index + 1} of ${choices.length}`);
      const call = {
        tool: tool.id,
        params: { ...params, [parameter]: choices[index] },
        declared: context.declared,
      };
      const destination = path.join(context.destination, labels[index].name);
      return runOne(runner, call, { out: path.join(folder, "outputs"), destination }, feedback);
    })
    .finally(() => runner.dispose());

  const refused = pieces.filter(({ summary }) => summary.refusal !== undefined);
  if (refused.length === pieces.length) {
    // Nothing here is worth resuming from.
    for (const { folder } of pieces) fs.rmSync(folder, { recursive: true });
    throw new Refusal(refused[0].summary.refusal!);
  }

  for (const [index, { folder, summary }] of pieces.entries()) {
    for (const input of summary.inputs ?? []) context.dependsOn(input);
    const outputs = path.join(folder, "outputs");
    if (!fs.existsSync(outputs)) continue;
    await fs.promises.cp(outputs, folders[index], { recursive: true });
  }
  const rows = pieces.map(({ folder, summary }, index) => {
    const choice = choices[index];
    const { text, name } = labels[index];
    const made = fs.existsSync(path.join(folder, "outputs"));
    if (summary.refusal) context.warn(`Run ${index + 1} (${text}) was refused: ${summary.refusal}`);
    const own = { run: index + 1, [parameter]: typeof choice === "number" ? choice : text };
    const rest = {
      folder: made ? name : "",
      warnings: summary.warnings.join(" "),
      refused: summary.refusal ?? "",
    };
    return { own, values: Object.fromEntries(plainValues(summary.values)), rest };
  });
  const names = [...new Set(rows.flatMap(({ values }) => Object.keys(values)))];
  const header = [
    ...Object.keys(rows[0].own),
    ...names.map((name) => (name in rows[0].own ? `${name}_2` : name)),
    ...Object.keys(rows[0].rest),
  ];
  const cells = rows.map(({ own, values, rest }) => [
    ...Object.values(own),
    ...names.map((name) => values[name] ?? ""),
    ...Object.values(rest),
  ]);
  fs.writeFileSync(table, csvText(header, cells));
  return { values: { runs: pieces.length, refused: refused.length }, outputs: { table } };
}

/** It takes the tool's own parameters, with a list in place of the one that varies. */
export function batchOf(tool: AnyTool, parameter: string): AnyTool {
  // As plain data the parameters open no input, which is left to each run.
  const specs = toJson<ParamSpecs>(tool.params);
  const item = specs[parameter];
  return {
    id: `${tool.id}:${parameter}`,
    title: `${tool.title}, in a batch`,
    summary: tool.summary,
    help: tool.help,
    inPieces: true,
    params: { ...specs, [parameter]: { kind: "list", label: item.label, item } },
    values: { runs: { label: "Runs" }, refused: { label: "Refused" } },
    outputs: { table: { label: "Table of results", kind: "table" } },
    run: (params: Params, context) => runBatch(tool, parameter, params, context),
  };
}
