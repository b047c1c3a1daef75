// Runs the steps that all rows share, or those of one row. Each step is a job of its own.
import { Refusal } from "../../../common/errors.ts";
import { silent, step as share } from "../../../common/feedback.ts";
import { isPlace } from "../../../common/param-rules.ts";
import { parseParams } from "../../../common/validate.ts";
import { SHAPE } from "../../../common/workflows/each-spec.ts";
import { usesOfInput, withImpliedInputs } from "../../../common/workflows/inputs.ts";
import { mapPaths } from "../../../common/workflows/parts.ts";
import { atStep, orderOfSteps, stepsBefore } from "../../../common/workflows/references.ts";
import type { Crs, Json } from "../../../contract/data.ts";
import type { Params, ParamSpecs } from "../../../contract/param-spec.ts";
import type { Result, StepResult } from "../../../contract/result.ts";
import type { Workflow } from "../../../contract/workflow.ts";
import type { RowsInput } from "../../../sdk/inputs/rows.ts";
import { findToolSpec } from "../../installation.ts";
import type { RunPlace } from "../../jobs/many-runs.ts";
import { loadTool } from "../../registry.ts";
import { checkSteps, paramsOfStep } from "../step-params.ts";
import type { Cell } from "./cells.ts";
import { crsOfPlace, layerOfRow, placeOfShape, withoutReadingOptions } from "./shapes.ts";
import type { Sources } from "./sources.ts";

export interface StepsMade extends Pick<Result, "values" | "warnings"> {
  /** By the dotted name of a value. */
  units: Record<string, string | undefined>;
  /** Only of the shared steps, for the rows to build on. */
  steps?: StepResult[];
}

export interface RowsPlan {
  workflow: Workflow;
  inputs: ParamSpecs;
  /** The values that are given for all rows. */
  fixed: Params;
  rows: RowsInput;
  sources: Sources;
  /** By input, for those that columns fill. */
  cells: Record<string, Cell[]>;
  declared?: Record<string, Crs>;
}

const usesOf = (workflow: Workflow, input: string) =>
  usesOfInput(withImpliedInputs(workflow, findToolSpec), findToolSpec, input);

/** A step differs between rows if it takes an input that does, or builds on a step that does. */
export function divideSteps({ workflow, sources }: RowsPlan): { shared: string[]; own: string[] } {
  const own = new Set(
    Object.keys(sources).flatMap((input) => usesOf(workflow, input).map(({ step }) => step)),
  );
  const order = orderOfSteps(workflow);
  for (const step of order) {
    if (stepsBefore(workflow, step).some((earlier) => own.has(earlier))) own.add(step);
  }
  return {
    shared: order.filter((step) => !own.has(step)),
    own: order.filter((step) => own.has(step)),
  };
}

function summarise(workflow: Workflow, done: StepResult[]): StepsMade {
  const steps = orderOfSteps(workflow).flatMap((name) => done.filter((each) => each.name === name));
  const units = steps.flatMap(({ name: step, tool, figures }) =>
    Object.entries(findToolSpec(tool)!.values).map(([name, { label, unit, shownAs }]) => {
      const figure = shownAs ? undefined : figures.find((each) => each.label === label);
      return [`${step}.${name}`, unit ?? figure?.unit] as const;
    }),
  );
  return {
    values: Object.fromEntries(steps.map(({ name, values }) => [name, values])),
    warnings: steps.flatMap(({ name, warnings }) => warnings.map((text) => atStep(name, text))),
    units: Object.fromEntries(units),
  };
}

/** Gives the results of the shared steps, if they are done, and then of these. */
async function runInTurn(
  workflow: Workflow,
  steps: string[],
  paramsOf: (step: string, done: StepResult[]) => Params | Promise<Params>,
  { run, feedback, first }: RunPlace<StepsMade>,
): Promise<StepResult[]> {
  const done = [...(first?.steps ?? [])];
  for (const [index, name] of steps.entries()) {
    const { tool, title = name } = workflow.steps[name];
    try {
      const params = await paramsOf(name, done);
      const part = share(feedback, index / steps.length, (index + 1) / steps.length);
      const result = await run({ tool, params }, { folder: name, feedback: part });
      done.push({ ...result, charts: [], name, title, params });
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(atStep(name, error.message)) : error;
    }
  }
  return done;
}

export async function runShared(
  { workflow, fixed }: RowsPlan,
  steps: string[],
  place: RunPlace<StepsMade>,
): Promise<StepsMade> {
  const paramsOf = (step: string, done: StepResult[]) => paramsOfStep(workflow, step, fixed, done);
  const done = await runInTurn(workflow, steps, paramsOf, place);
  return { ...summarise(workflow, done), steps: done };
}

/** A place is still in the CRS of the rows. */
async function inputsOfRow(
  { inputs, fixed, rows, sources, cells }: RowsPlan,
  row: number,
  { outputs, watch }: RunPlace<StepsMade>,
): Promise<Params> {
  const given = { ...fixed };
  for (const [input, source] of Object.entries(sources)) {
    const spec = inputs[input];
    let value: Json | undefined;
    if (source === SHAPE) {
      const shape = rows.geometries()[row];
      if (!shape) throw new Refusal(`It has no place on the map, which “${spec.label}” needs.`);
      value = isPlace(spec)
        ? placeOfShape(shape, spec, rows, rows.crs, silent)
        : layerOfRow(rows, row, outputs);
      if (spec.kind === "list") value = [value];
    } else {
      const cell = cells[input][row];
      if (cell instanceof Refusal) throw cell;
      value = cell;
    }
    if (value !== undefined) given[input] = value;
  }
  const files: string[] = [];
  mapPaths(inputs, given, (file) => (files.push(file), file));
  for (const file of files) await watch(file);
  return parseParams(inputs, given);
}

/** @param steps those that differ between rows */
export async function runRow(
  plan: RowsPlan,
  row: number,
  steps: string[],
  place: RunPlace<StepsMade>,
): Promise<StepsMade> {
  const { workflow, rows, sources, declared } = plan;
  const inputs = await inputsOfRow(plan, row, place);
  for (const file of checkSteps(workflow, inputs, { steps })) await place.watch(file);
  const shapeUses = Object.keys(sources)
    .filter((input) => sources[input] === SHAPE)
    .flatMap((input) => usesOf(workflow, input).map((use) => ({ ...use, input })));

  async function paramsOf(step: string, done: StepResult[]): Promise<Params> {
    const uses = shapeUses.filter((use) => use.step === step);
    const placed = { ...inputs };
    const paramsWith = (values: Params) =>
      uses.reduce(withoutReadingOptions, paramsOfStep(workflow, step, values, done));
    for (const { input, spec } of uses) {
      const own = plan.inputs[input];
      if (!isPlace(own)) continue;
      const tool = await loadTool(workflow.steps[step].tool);
      const crs = await crsOfPlace(tool, paramsWith(inputs), isPlace(spec) ? spec : own, declared);
      placed[input] = placeOfShape(rows.geometries()[row]!, own, rows, crs, place.feedback);
    }
    return paramsWith(placed);
  }
  return summarise(workflow, await runInTurn(workflow, steps, paramsOf, place));
}
