// The runs that led to a result, as steps that refer to each other's outputs and values.
import type { Json } from "../../contract/data.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { Project, Run } from "../../contract/project.ts";
import type { Result } from "../../contract/result.ts";
import type { ToolSpec } from "../../contract/tool.ts";
import { Refusal } from "../errors.ts";
import { sameJson, shownValues } from "../form-values.ts";
import { isRecord, mapTexts, valueAt } from "../json.ts";
import { namedPaths, presentParams } from "../layer-readings.ts";
import { isSamePath } from "../paths.ts";
import { runName } from "../project-edits.ts";
import type { FindTool } from "./inputs.ts";
import { mapReferences, referencesIn, targetOf } from "./references.ts";

/** A run of one tool: by itself, or as a step of a workflow's run. */
interface Done extends Pick<Result, "tool" | "outputs" | "values" | "next"> {
  key: string;
  run: Run;
  title: string;
  params: Params;
}

export interface RecordedStep {
  name: string;
  title: string;
  tool: ToolSpec;
  /** The run that it was, or was part of. */
  run: Run;
  /** As the tool received them. */
  given: Params;
  /** The same, with references to earlier steps. */
  params: Params;
  /** By parameter, the title of the run that worked out its value, where no reference could be made. */
  workedOutBy: Record<string, string>;
}

/** `wanted`, with a number after it if it is taken. */
export function freeName(wanted: string, taken: string[], gap = ""): string {
  let name = wanted;
  for (let copy = 2; taken.includes(name); copy++) name = `${wanted}${gap}${copy}`;
  return name;
}

/** `geo.grid-points` is `gridPoints`. */
const nameForStep = (tool: string) =>
  tool.replace(/^.*\./, "").replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** What a step received, with the `$value` references that its definition has. */
function withDefinedValues(received: Json, defined: Json | undefined, prefix: string): Json {
  if (isRecord(defined) && typeof defined.$value === "string")
    return { $value: prefix + defined.$value };
  if (Array.isArray(received) && Array.isArray(defined))
    return received.map((item, i) => withDefinedValues(item, defined[i], prefix));
  if (!isRecord(received) || !isRecord(defined)) return received;
  const entries = Object.entries(received);
  return Object.fromEntries(
    entries.map(([name, value]) => [name, withDefinedValues(value, defined[name], prefix)]),
  );
}

/** A run over rows has no single chain of steps, and so gives none. */
function unfold(run: Run, { layers }: Project, findTool: FindTool): Done[] {
  const prefix = `${run.id}-`;
  if (run.workflow)
    return (run.steps ?? []).map((step) => ({ ...step, key: prefix + step.name, run }));
  const params = presentParams(layers, findTool(run.tool)?.params ?? {}, run);
  return [{ ...run, key: run.id, run, title: runName(run), params }];
}

function withOutputs(params: Params, earlier: Done[]): Params {
  return mapTexts(params, (text) => {
    for (const { key, outputs } of earlier) {
      const output = Object.keys(outputs).find((name) => isSamePath(outputs[name].path, text));
      if (output !== undefined) return { $output: `${key}.${output}` };
    }
    return text;
  });
}

/** The latest run that worked out this value, and offered it to this tool as a next step. */
function giverOf({ tool, params }: Done, name: string, earlier: Done[]): Done | undefined {
  const isOffered = ({ next }: Done) =>
    next.some((step) => step.tool === tool && sameJson(step.params[name], params[name]));
  const giver = earlier.findLast(isOffered);
  return giver && !sameJson(giver.params[name], params[name]) ? giver : undefined;
}

/** A small whole number or a word may be the same by chance, so it needs the value's name too. */
function valueName(giver: Done, declared: object, name: string, value: Json) {
  const names = Object.keys(declared).filter((each) =>
    sameJson(valueAt(giver.values, each), value),
  );
  if (names.includes(name)) return name;
  const isTelling =
    typeof value === "number" ? !Number.isInteger(value) : typeof value === "object";
  return isTelling && names.length === 1 ? names[0] : undefined;
}

function link(done: Done, tool: ToolSpec, earlier: Done[], findTool: FindTool) {
  const { run, key } = done;
  const prefix = `${run.id}-`;
  const defined = run.workflow?.steps[key.slice(prefix.length)].params;
  const shown = shownValues(tool.params, done.params);
  const params = withOutputs(withDefinedValues(shown, defined, prefix) as Params, earlier);
  const files = namedPaths(tool.params, shown).map(({ parameter }) => parameter);
  const workedOutBy: Record<string, string> = {};
  for (const [name, value] of Object.entries(shown)) {
    const isLinked = files.includes(name) || !sameJson(params[name], value);
    if (isLinked || sameJson(value, tool.params[name].default)) continue;
    const giver = giverOf(done, name, earlier);
    if (!giver) continue;
    const source = valueName(giver, findTool(giver.tool)?.values ?? {}, name, value);
    if (source) params[name] = { $value: `${giver.key}.${source}` };
    else if (typeof value !== "string" && typeof value !== "boolean")
      workedOutBy[name] = giver.title;
  }
  return { params, workedOutBy };
}

/** @param names of the steps, by the keys that the references have so far */
function withStepNames(params: Params, names: Map<string, string>): Params {
  const renamed = (text: string) => text.replace(/^[^.]+/, (key) => names.get(key)!);
  return mapReferences(params, (reference): Json => {
    if ("$output" in reference) return { $output: renamed(reference.$output) };
    return "$value" in reference ? { $value: renamed(reference.$value) } : reference;
  });
}

/** In the order in which they ran. A file whose run has been removed is a file like any other. */
export function recordedSteps(project: Project, last: Run, findTool: FindTool): RecordedStep[] {
  const all = project.runs.flatMap((run) => unfold(run, project, findTool));
  const wanted = new Set(all.filter(({ run }) => run.id === last.id).map(({ key }) => key));
  if (wanted.size === 0) {
    throw new Refusal(
      `“${runName(last)}” ran a workflow for each row, and cannot be a step itself. Run the workflow for one row, and save that result.`,
    );
  }
  const found = [];
  for (const [place, done] of [...all.entries()].reverse()) {
    if (!wanted.has(done.key)) continue;
    const tool = findTool(done.tool);
    if (!tool) {
      throw new Refusal(
        `This version of Thalweg has no tool "${done.tool}", which “${done.title}” used. Update Thalweg.`,
      );
    }
    const linked = link(done, tool, all.slice(0, place), findTool);
    for (const reference of referencesIn(linked.params)) wanted.add(targetOf(reference)!.step);
    found.unshift({ done, tool, ...linked });
  }
  const names = new Map<string, string>();
  for (const { done } of found)
    names.set(done.key, freeName(nameForStep(done.tool), [...names.values()]));
  return found.map(({ done, tool, params, workedOutBy }) => ({
    name: names.get(done.key)!,
    title: done.title,
    tool,
    run: done.run,
    given: done.params,
    params: withStepNames(params, names),
    workedOutBy,
  }));
}
