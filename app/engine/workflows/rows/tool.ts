// A workflow over the rows of a table or the features of a layer. The rows are the run's pieces, and
// the steps that they share are one more piece, which leads.
import path from "node:path";
import { Refusal } from "../../../common/errors.ts";
import { counted } from "../../../common/numbers.ts";
import { isTableFile, stem } from "../../../common/paths.ts";
import { eachNames, eachSpec, SHAPE } from "../../../common/workflows/each-spec.ts";
import { titleOfStep } from "../../../common/workflows/step-words.ts";
import { workflowSpec } from "../../../common/workflows/spec.ts";
import type { Source } from "../../../contract/data.ts";
import type { Params } from "../../../contract/param-spec.ts";
import type { ToolSpec } from "../../../contract/tool.ts";
import type { Workflow } from "../../../contract/workflow.ts";
import { openRowsInput } from "../../../sdk/inputs/rows.ts";
import type { AnyTool, ToolContext, ToolResult } from "../../../sdk/tool.ts";
import { findToolSpec } from "../../installation.ts";
import { resultColumns, runFolderName, runMany, writeResults } from "../../jobs/many-runs.ts";
import { checkSteps } from "../step-params.ts";
import { readCells, textsOf } from "./cells.ts";
import { columnLooks, describeColumns, reportRows, writeFeatures } from "./results.ts";
import { divideSteps, runRow, runShared, type RowsPlan, type StepsMade } from "./row-steps.ts";
import { chooseSources, hasShapes, type Sources } from "./sources.ts";

const SHARED_FOLDER = "all-rows";

async function planRows(
  workflow: Workflow,
  { params: inputs }: ToolSpec,
  params: Params,
  context: ToolContext,
): Promise<RowsPlan> {
  const { rows: parameter, columns, ...options } = eachNames(inputs);
  const file = params[parameter] as string;
  const reading = Object.entries(options).filter(([, name]) => params[name] !== undefined);
  const source: Source = {
    kind: isTableFile(file) ? "table" : "vector",
    path: file,
    crs: context.declaredCrs(file),
    ...Object.fromEntries(reading.map(([option, name]) => [option, params[name]])),
  };
  // The table is read again as rows need it, which is no progress of the run.
  const rows = await openRowsInput(source, { parameter }, { ...context, progress() {} });
  if (rows.read([]).length === 0) {
    throw new Refusal(`${rows.name} is empty. Choose a table or a layer with rows.`, parameter);
  }
  const fixed = Object.fromEntries(
    Object.entries(params).filter(([name]) => Object.hasOwn(inputs, name)),
  );
  const sources = chooseSources(inputs, fixed, (params[columns] ?? {}) as Sources, rows, context);
  const cells: RowsPlan["cells"] = {};
  for (const [input, column] of Object.entries(sources)) {
    if (column === SHAPE) continue;
    cells[input] = readCells(rows, column, inputs[input], path.dirname(file), context);
  }
  return { workflow, inputs, fixed, rows, sources, cells, declared: context.declared };
}

type OwnColumn = { header: string; cells: string[] };

/** The first that tells the rows apart, for choice one that is named as such. */
function namingColumn(own: OwnColumn[], count: number): OwnColumn | undefined {
  const distinct = own.filter(({ cells }) => new Set(cells).size === count);
  return distinct.find(({ header }) => /name/i.test(header)) ?? distinct.at(0);
}

function labelRows(column: OwnColumn | undefined, count: number): string[] {
  return Array.from({ length: count }, (_, row) => {
    const text = column?.cells[row] || "row";
    return /[\\/].*\.\w+$/.test(text) ? stem(text) : text;
  });
}

function notesOn({ workflow, inputs, sources }: RowsPlan, shared: string[]): string[] {
  const notes = Object.entries(sources).map(([input, source]) => {
    const from = source === SHAPE ? "each row's place on the map" : `the column "${source}"`;
    return `“${inputs[input].label}” came from ${from}.`;
  });
  if (shared.length === 0) return notes;
  const titles = shared.map((step) => `“${titleOfStep(workflow, step, findToolSpec)}”`);
  const ran = `${counted(shared.length, "step")} ran once for all rows (${titles.join(", ")})`;
  return [...notes, `${ran}, into the folder ${SHARED_FOLDER}.`];
}

async function runRows(plan: RowsPlan, spec: ToolSpec, context: ToolContext): Promise<ToolResult> {
  const { workflow, rows, fixed, sources } = plan;
  const steps = divideSteps(plan);
  for (const file of checkSteps(workflow, fixed, { steps: steps.shared })) context.dependsOn(file);
  const count = rows.read([]).length;
  const own = rows.names.map((name, i) => ({
    header: rows.table?.columns[i].header ?? name,
    cells: textsOf(rows, name),
  }));
  const naming = namingColumn(own, count);
  const labels = labelRows(naming, count);
  const names = labels.map((label, row) => runFolderName(row, count, label));
  const table = context.output("results.csv");
  const isMapped = rows.isTable
    ? hasShapes(rows) && (rows.crs !== null || Object.values(sources).includes(SHAPE))
    : hasShapes(rows);
  const layer = isMapped && context.output("results.gpkg");

  const leading = steps.shared.length > 0 ? [SHARED_FOLDER] : [];
  const all = await runMany<StepsMade>(
    [...leading, ...names],
    async (index, place) => {
      const row = index - leading.length;
      const doing = row < 0 ? "The steps that all rows share" : `Row ${row + 1} of ${count}`;
      place.feedback.progress(0, doing);
      return row < 0 ? runShared(plan, steps.shared, place) : runRow(plan, row, steps.own, place);
    },
    context,
    { firstLeads: leading.length > 0 },
  );

  const outcomes = all.slice(leading.length);
  const headers = own.map(({ header }) => header);
  const plain = resultColumns(outcomes, names, headers, context);
  const added = describeColumns(plain, spec, outcomes, context);
  reportRows(outcomes, labels, context);
  writeResults(table, [...own, ...added]);
  const columns = columnLooks(added, naming?.header);
  return {
    values: { rows: count, refused: outcomes.filter(({ made }) => !made).length },
    outputs: {
      features: layer ? { ...writeFeatures(layer, rows, added, context), columns } : undefined,
      table: { path: table, columns },
    },
    notes: notesOn(plan, steps.shared),
  };
}

/** @param id that of the workflow itself */
export function rowsTool(id: string, workflow: Workflow): AnyTool {
  const spec = workflowSpec(id, workflow, findToolSpec);
  const { assists: _assists, ...declared } = eachSpec(spec);
  return {
    ...declared,
    run: async (params: Params, context) =>
      runRows(await planRows(workflow, spec, params, context), spec, context),
  };
}
