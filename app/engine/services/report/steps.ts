// The numbered steps of a report, and the parameters of their runs in words.
import { describeValue } from "../../../common/describe.ts";
import { mapTexts } from "../../../common/json.ts";
import { applies } from "../../../common/param-rules.ts";
import { baseName, isSamePath, isWithin } from "../../../common/paths.ts";
import { isSameData } from "../../../common/project-edits.ts";
import type { Params, ParamSpecs } from "../../../contract/param-spec.ts";
import type { Project, Run } from "../../../contract/project.ts";
import { specsOf } from "../../jobs/project-runs.ts";

/** A step is one run, or all the runs of a batch. */
export function stepsOf({ runs }: Project): Run[][] {
  const steps = new Map<string, Run[]>();
  for (const run of runs) {
    const key = run.batch ? `batch ${run.batch.id}` : run.id;
    steps.set(key, [...(steps.get(key) ?? []), run]);
  }
  return [...steps.values()];
}

export const stepNumber = (project: Project, run: Run) =>
  stepsOf(project).findIndex((runs) => runs.includes(run)) + 1;

/** A file by the names that the user knows it by, and not by its place on this computer. */
function nameOfFile(project: Project, file: string): string {
  const [first, ...others] = project.layers.filter(({ source }) => isSamePath(source.path, file));
  const isSole = others.every(({ source }) => isSameData(source, first.source));
  const layer = isSole ? first?.name : undefined;
  const maker = project.runs.find(({ folder }) => isWithin(file, folder));
  if (!maker) return layer === undefined ? baseName(file) : `${layer} (${baseName(file)})`;
  const step = stepNumber(project, maker);
  const runs = stepsOf(project)[step - 1];
  const row = runs.length > 1 ? `, run ${runs.indexOf(maker) + 1}` : "";
  return `${layer ?? baseName(file)} (from step ${step}${row})`;
}

export function paramsWithNames(project: Project, run: Run): Params {
  const inputs = new Set(run.inputs.map((input) => input.path));
  return mapTexts(run.params, (text) => (inputs.has(text) ? nameOfFile(project, text) : text));
}

/** Those that had a say in the run. */
export function paramsInWords(project: Project, run: Run) {
  return describeParams(specsOf(run.tool, run.workflow), paramsWithNames(project, run));
}

export function describeParams(specs: ParamSpecs, params: Params) {
  return Object.entries(params)
    .filter(([name]) => !specs[name] || applies(specs[name], specs, params))
    .map(([name, value]) => ({
      name,
      label: specs[name]?.label ?? name,
      text: describeValue(specs[name], value),
    }));
}
