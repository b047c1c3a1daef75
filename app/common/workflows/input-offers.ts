// The files and settings of recorded steps that could be the inputs of a workflow.
import type { Json } from "../../contract/data.ts";
import type { Params, ParamSpec } from "../../contract/param-spec.ts";
import type { Project } from "../../contract/project.ts";
import { asList, sameJson, shownNames } from "../form-values.ts";
import { mapTexts } from "../json.ts";
import { namedPaths } from "../layer-readings.ts";
import { fillsOf, inputOf, isPlace } from "../param-rules.ts";
import { isSamePath, isWithin } from "../paths.ts";
import { runName } from "../project-edits.ts";
import { freeName, type RecordedStep } from "./recorded-steps.ts";
import { referencesIn } from "./references.ts";

interface Use {
  step: RecordedStep;
  parameter: string;
}

/** A file or a setting that may become an input. */
export interface Offer {
  /** Its name as an input. */
  name: string;
  label: string;
  kind: "file" | "setting";
  spec: ParamSpec;
  /** Absent for a field that was left empty. */
  value?: Json;
  uses: Use[];
  /** Whether it is an input unless the user says otherwise. */
  ticked: boolean;
  /** Whether its value suits other data too, and so becomes the input's default. */
  keepsValue: boolean;
  /** Why it may be wrong to use this value for other data. */
  caution?: string;
}

export const isSameUse = (a: Use, b: Use) => a.step === b.step && a.parameter === b.parameter;

type Draft = Omit<Offer, "name">;

/** A whole list is one input, since the next site has another number of tiles. */
function filesOf(step: RecordedStep): (Use & { value: string | string[] })[] {
  const uses = namedPaths(step.tool.params, step.given).filter(({ parameter, path }) => {
    let isLeft = false;
    mapTexts(step.params[parameter!], (text) => (isLeft ||= text === path));
    return isLeft;
  });
  return [...new Set(uses.map(({ parameter }) => parameter!))].flatMap((parameter) => {
    const paths = uses.filter((use) => use.parameter === parameter).map(({ path }) => path);
    const values = sameJson(step.params[parameter], paths) ? [paths] : paths;
    return values.map((value) => ({ step, parameter, value }));
  });
}

/** Two layers or worksheets of one file are two inputs. */
function partOf({ step, parameter }: Use): string {
  const fills = Object.fromEntries(fillsOf(step.tool.params, parameter));
  const options = step.given[fills.tableOptions] as { sheet?: string } | undefined;
  return JSON.stringify([step.given[fills.layer], options?.sheet]);
}

function fileCaution(path: string, { step, parameter }: Use, project: Project): string | undefined {
  const maker = project.runs.find(({ folder }) => isWithin(path, folder));
  if (maker) return `“${runName(maker)}” made it, in a way that a step cannot repeat.`;
  const isDeclared = project.layers.some(
    ({ source }) => source.crs && isSamePath(source.path, path),
  );
  const crs = fillsOf(step.tool.params, parameter).find(([option]) => option === "crs");
  return isDeclared && !(crs && crs[1] in step.params)
    ? "Its CRS is declared in this project, and must be declared in any other."
    : undefined;
}

function fileOffers(steps: RecordedStep[], project: Project): Draft[] {
  const whole = steps.flatMap(filesOf);
  // A file that is also used apart from its list must still be one input.
  const files = whole.flatMap((file) => {
    const isShared = whole.some(
      ({ value }) =>
        !sameJson(value, file.value) &&
        asList(value).some((path) => asList(file.value).includes(path)),
    );
    return isShared ? [file.value].flat().map((value) => ({ ...file, value })) : [file];
  });
  const offers: Draft[] = [];
  for (const { value, ...use } of files) {
    const same = offers.find(
      (offer) => sameJson(offer.value, value) && partOf(offer.uses[0]) === partOf(use),
    );
    const spec = use.step.tool.params[use.parameter];
    const caution = fileCaution([value].flat()[0], use, project);
    const about = { kind: "file", ticked: true, keepsValue: false } as const;
    if (same) same.uses.push(use);
    else offers.push({ ...about, label: spec.label, spec, value, uses: [use], caution });
  }
  return offers;
}

export function holdsPlace(spec: ParamSpec): boolean {
  if (spec.kind === "list") return holdsPlace(spec.item);
  if (spec.kind === "either") return spec.options.some(holdsPlace);
  return isPlace(spec);
}

/** A value that belongs to the first site is an input to begin with, or is at least pointed out. */
function judge({ step, parameter }: Use, proposed: Params = {}) {
  const [spec, value] = [step.tool.params[parameter], step.params[parameter]];
  const bound = (caution: string, ticked = true) => ({ ticked, keepsValue: false, caution });
  if (value === undefined || sameJson(value, spec.default))
    return { ticked: false, keepsValue: true };
  if (holdsPlace(spec)) return bound("It is a place at this site.");
  if (spec.kind === "crs") return bound("Another site may need another CRS.");
  if (parameter in step.workedOutBy)
    return bound(`“${step.workedOutBy[parameter]}” worked it out for this site.`);
  if (spec.valuesFrom) {
    const isFromFile = referencesIn(step.params[spec.valuesFrom]).length === 0;
    const { label } = step.tool.params[spec.valuesFrom];
    return bound(`It was chosen for the present “${label}”.`, isFromFile);
  }
  // A column that the next file lacks is refused, and so does no harm.
  if (!sameJson(proposed[parameter], value) || spec.kind === "field")
    return { ticked: false, keepsValue: true };
  const ticked = asList(value).every(Number.isFinite);
  return { ticked, keepsValue: true, caution: "It was proposed for the present data." };
}

/** The parameters that say how one of these files is read. */
export function readingsOf({ uses }: Pick<Offer, "uses">) {
  return uses.flatMap(({ step, parameter }) =>
    fillsOf(step.tool.params, parameter).map(([option, to]) => ({ step, option, parameter: to })),
  );
}

function settingOffers(steps: RecordedStep[], files: Draft[], proposed: Record<string, Params>) {
  const taken: Use[] = files.flatMap((file) => [...file.uses, ...readingsOf(file)]);
  const offers: Draft[] = [];
  for (const step of steps) {
    const specs = step.tool.params;
    const readings = Object.keys(specs).flatMap((name) => fillsOf(specs, name).map(([, to]) => to));
    for (const parameter of shownNames(specs, step.given)) {
      const [spec, value, use] = [specs[parameter], step.params[parameter], { step, parameter }];
      const isTaken = taken.some((other) => isSameUse(other, use));
      if (isTaken || referencesIn(value).length > 0) continue;
      if (value === undefined && (readings.includes(parameter) || inputOf(spec))) continue;
      const judged = judge(use, proposed[step.name]);
      const same = offers.find(
        (offer) =>
          value !== undefined &&
          sameJson(offer.value, value) &&
          offer.uses[0].parameter === parameter &&
          offer.spec.kind === spec.kind &&
          offer.label === spec.label,
      );
      if (!same)
        offers.push({ kind: "setting", label: spec.label, spec, value, uses: [], ...judged });
      else if (!same.caution) Object.assign(same, judged);
      (same ?? offers.at(-1)!).uses.push(use);
    }
  }
  return offers;
}

/**
 * The files first. One file, or one value of the same setting, is one offer for all its steps.
 * @param proposed by step, what its tool proposes for the step's files
 */
export function inputOffers(
  project: Project,
  steps: RecordedStep[],
  proposed: Record<string, Params> = {},
): Offer[] {
  const files = fileOffers(steps, project);
  const drafts = [...files, ...settingOffers(steps, files, proposed)];
  const names: string[] = [];
  // Those that are likely to be inputs get the plain names.
  const byNeed = drafts.toSorted((a, b) => Number(b.ticked) - Number(a.ticked));
  for (const { uses } of byNeed) names.push(freeName(uses[0].parameter, names));
  return drafts.map((draft) => ({ ...draft, name: names[byNeed.indexOf(draft)] }));
}
