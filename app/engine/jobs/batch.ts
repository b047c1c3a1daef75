// One tool over many values of one parameter. A batch is itself a tool whose pieces are the runs,
// so it is checked, staged, resumed and spread over a cluster like any other.
import type { Json } from "../../contract/data.ts";
import { stem } from "../../common/paths.ts";
import { describeValue } from "../../common/describe.ts";
import { toJson } from "../../common/json.ts";
import type { Params, ParamSpecs } from "../../contract/param-spec.ts";
import type { AnyTool, ToolContext } from "../../sdk/tool.ts";
import { resultColumns, runFolderName, runMany, writeResults } from "./many-runs.ts";

function textOf(choice: Json): string {
  // Scripts rely on these names and cells, so an empty place stays "null" and not the window's dash.
  const spelt = JSON.parse(JSON.stringify(choice, (_, part: Json) => part ?? "null")) as Json;
  return describeValue(undefined, spelt);
}

async function runBatch(tool: AnyTool, parameter: string, params: Params, context: ToolContext) {
  const choices = params[parameter] as Json[];
  const texts = choices.map(textOf);
  const names = texts.map((text, index) =>
    runFolderName(index, choices.length, /[\\/]/.test(text) ? stem(text) : text),
  );
  const table = context.output("results.csv");
  const outcomes = await runMany(
    names,
    async (index, { run, feedback }) => {
      feedback.progress(0, `Run ${index + 1} of ${choices.length}`);
      const call = {
        tool: tool.id,
        workflow: tool.workflow,
        params: { ...params, [parameter]: choices[index] },
      };
      const { values, warnings } = await run(call);
      return { values, warnings };
    },
    context,
  );

  for (const [index, { refusal }] of outcomes.entries()) {
    if (refusal) context.warn(`Run ${index + 1} (${texts[index]}) was refused: ${refusal}`);
  }
  const varied = choices.map((choice, i) => (typeof choice === "number" ? choice : texts[i]));
  writeResults(table, [
    { header: "run", cells: choices.map((_, index) => index + 1) },
    { header: parameter, cells: varied },
    ...resultColumns(outcomes, names, ["run", parameter], context),
  ]);
  const refused = outcomes.filter(({ made }) => !made).length;
  return { values: { runs: outcomes.length, refused }, outputs: { table } };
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
