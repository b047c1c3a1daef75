// What a batch and a workflow over rows share: runs as pieces, a folder for each, and one table.
import fs from "node:fs";
import path from "node:path";
import { csvText, type CsvValue } from "../../common/csv.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { mapTexts } from "../../common/json.ts";
import { isWithin, movedPath, type Moves } from "../../common/paths.ts";
import type { Json } from "../../contract/data.ts";
import type { Result } from "../../contract/result.ts";
import type { ToolCall } from "../../contract/tool.ts";
import { isLackOfMemory } from "../../io/system/memory.ts";
import { safeFileName } from "../../project/safe-files.ts";
import type { PieceOptions, PieceWork, ToolContext } from "../../sdk/tool.ts";
import { JobRunner } from "./runner.ts";

type Answer = Pick<Result, "values" | "warnings">;

/** Its paths are those that hold after the whole run. */
export interface Outcome<Made extends Answer = Answer> {
  /** Absent if it was refused. */
  made?: Made;
  refusal?: string;
  inputs: string[];
}

/** What the work of one run is given. */
export interface RunPlace<Made> {
  /** The folder for its outputs, which does not exist yet. */
  outputs: string;
  feedback: Feedback;
  /** Runs a job that writes to `outputs`, or to a `folder` within. */
  run(call: ToolCall, part?: { folder: string; feedback: Feedback }): Promise<Result>;
  /** For a file that it needs, which may be missing. Those that a job reads are noted anyway. */
  watch(file: string): Promise<void>;
  /** With `firstLeads`: what the first run made, with paths that hold for now. */
  first?: Made;
}

/** Such as `07-upper-gauge`. */
export function runFolderName(index: number, count: number, label: string): string {
  const number = String(index + 1).padStart(String(count).length, "0");
  return `${number}-${safeFileName(label)}`;
}

const moved = <T>(value: T, moves: Moves) => mapTexts(value, (text) => movedPath(text, moves));

/**
 * A refusal is that run's outcome, unless it leads the others or all are refused. Any other failure
 * ends the whole, which can then be resumed.
 * @param names of each run's folder among the outputs
 */
export async function runMany<Made extends Answer>(
  names: string[],
  work: (index: number, place: RunPlace<Made>) => Promise<Made>,
  context: ToolContext,
  { firstLeads }: Pick<PieceOptions, "firstLeads"> = {},
): Promise<Outcome<Made>[]> {
  // Named first, so that a file that is in the way is refused before the work.
  const folders = names.map((name) => context.output(name));
  const destinations = names.map((name) => path.join(context.destination, name));
  const runner = new JobRunner();

  const runOne: PieceWork<Outcome<Made>> = async (index, folder, feedback, setting) => {
    runner.keepWarm();
    const { share, first } = setting;
    const outputs = path.join(folder, "outputs");
    const inputs = new Set<string>();
    async function watch(file: string): Promise<void> {
      if (isWithin(file, path.dirname(folder))) return;
      await setting.watch(file);
      if (fs.existsSync(file)) inputs.add(file);
    }
    const moves: Moves = [[outputs, destinations[index]]];
    const leading = first && path.join(first.folder, "outputs");
    if (leading) moves.push([leading, destinations[0]]);
    async function run(call: ToolCall, part = { folder: "", feedback }): Promise<Result> {
      const execution = await runner.run(
        { ...call, declared: context.declared },
        {
          out: path.join(outputs, part.folder),
          destination: path.join(destinations[index], part.folder),
          moves,
          share,
          onProgress: (fraction) => part.feedback.progress(fraction),
        },
      );
      for (const file of execution.inputs) await watch(file);
      return execution.result;
    }
    try {
      const before = leading ? moved(first.summary.made, [[destinations[0], leading]]) : undefined;
      const made = await work(index, { outputs, feedback, run, watch, first: before });
      return { made: moved(made, moves), inputs: [...inputs] };
    } catch (error) {
      const stopsAll = firstLeads && index === 0;
      if (!(error instanceof Refusal) || stopsAll || (share && isLackOfMemory(error))) throw error;
      fs.rmSync(outputs, { recursive: true, force: true });
      return { refusal: error.message, inputs: [...inputs] };
    }
  };
  const pieces = await context
    .pieces(names.length, runOne, context, { sideBySide: true, firstLeads })
    .finally(() => runner.dispose());

  const own = pieces.slice(firstLeads ? 1 : 0);
  if (own.every(({ summary }) => !summary.made)) {
    // These are not worth resuming from.
    for (const { folder } of own) fs.rmSync(folder, { recursive: true });
    throw new Refusal(own[0].summary.refusal!);
  }
  for (const [index, { folder, summary }] of pieces.entries()) {
    for (const input of summary.inputs) context.dependsOn(input);
    const outputs = path.join(folder, "outputs");
    if (fs.existsSync(outputs)) await fs.promises.cp(outputs, folders[index], { recursive: true });
  }
  return pieces.map(({ summary }) => summary);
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

export interface ResultColumn {
  header: string;
  cells: CsvValue[];
  /** The dotted name of the value that it holds. */
  value?: string;
}

/**
 * A column for each value, and those for the folder, the warnings and the refusal.
 * @param taken the headers of the columns that stand before these
 */
export function resultColumns(
  outcomes: Outcome[],
  names: string[],
  taken: string[],
  context: ToolContext,
): ResultColumn[] {
  const used = new Set(taken);
  function unused(name: string): string {
    let header = name;
    for (let copy = 2; used.has(header); copy++) header = `${name}_${copy}`;
    used.add(header);
    return header;
  }
  const last = Object.entries({
    folder: names.map((name) => (fs.existsSync(context.output(name)) ? name : "")),
    warnings: outcomes.map(({ made }) => made?.warnings.join(" ") ?? ""),
    refused: outcomes.map(({ refusal }) => refusal ?? ""),
  }).map(([name, cells]) => ({ header: unused(name), cells }));
  const rows = outcomes.map(({ made }) => new Map(plainValues(made?.values ?? {})));
  const values = [...new Set(rows.flatMap((row) => [...row.keys()]))].map((value) => ({
    header: unused(value),
    cells: rows.map((row) => row.get(value)),
    value,
  }));
  return [...values, ...last];
}

export function writeResults(file: string, columns: ResultColumn[]): void {
  const rows = columns[0].cells.map((_, row) => columns.map(({ cells }) => cells[row]));
  const headers = columns.map(({ header }) => header);
  fs.writeFileSync(file, csvText(headers, rows));
}
