// Finds what is wrong with a workflow from the tools' declarations alone, before any step starts.
import { EXTENSIONS, type DataKind, type Json } from "../../contract/data.ts";
import type { InputSpec, ParamSpec } from "../../contract/param-spec.ts";
import type { OutputSpec } from "../../contract/tool.ts";
import type { Reference, Workflow } from "../../contract/workflow.ts";
import { describeType } from "../describe.ts";
import { Refusal } from "../errors.ts";
import { isRecord } from "../json.ts";
import { parseParams, PENDING } from "../validate.ts";
import { inputSpecs, usesOfInput, type FindTool } from "./inputs.ts";
import { mapParts } from "./parts.ts";
import { atStep, isReference, orderOfSteps, REFERENCE_KEYS, targetOf } from "./references.ts";

/** The start of the ids of a user's own workflows. */
export const OWN_PREFIX = "workflow.own-";

const NAME = /^[\p{L}\p{N}]([\p{L}\p{M}\p{N}_ -]{0,58}[\p{L}\p{M}\p{N}_-])?$/u;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

function refuse(message: string): never {
  throw new Refusal(message);
}

const listed = (names: object) => Object.keys(names).join(", ") || "none";

/** Runs `work`, and puts the step's name before any refusal. */
export function withinStep<T>(step: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(atStep(step, error.message)) : error;
  }
}

/** A step's name becomes that of a folder, on any system. */
function checkNames({ inputs, steps }: Workflow): void {
  for (const [noun, names] of Object.entries({ "an input": inputs, "a step": steps })) {
    for (const name of Object.keys(names)) {
      if (!NAME.test(name)) {
        refuse(
          `"${name}" cannot be the name of ${noun}. Use up to 60 letters, digits, spaces, hyphens and underscores, and start with a letter or digit.`,
        );
      }
      if (name in Object.prototype || (names === steps && WINDOWS_DEVICE.test(name))) {
        refuse(`"${name}" cannot be the name of ${noun}, since it is reserved. Choose another.`);
      }
    }
  }
  const folders = new Map<string, string>();
  for (const name of Object.keys(steps)) {
    const folder = name.normalize().toLowerCase();
    if (folders.has(folder)) {
      refuse(`The steps "${folders.get(folder)}" and "${name}" would share a folder. Rename one.`);
    }
    folders.set(folder, name);
  }
}

/** The declarations of which one must fit a single value. */
function alternativesOf(spec: ParamSpec): ParamSpec[] {
  if (spec.kind === "either") return spec.options.flatMap(alternativesOf);
  return spec.kind === "list" && spec.single ? [spec, ...alternativesOf(spec.item)] : [spec];
}

/** The same file may be read as either kind of a pair: a table with coordinates is also points. */
const READ_ALIKE = [
  ["table", "vector"],
  ["raster", "surface"],
];

function takesKind({ accepts, tiles, extensions }: InputSpec, kind: OutputSpec["kind"]): boolean {
  // A tool that writes the kind of data that it was given declares a `file`.
  if (kind === "file") return true;
  if (kind === "folder") return tiles === true || accepts.includes("folder");
  const kinds = READ_ALIKE.find((pair) => pair.includes(kind)) ?? [kind];
  if (accepts.some((each) => kinds.includes(each))) return true;
  const endings = EXTENSIONS[kind as DataKind] ?? ["png", "svg"];
  return accepts.includes("file") && (extensions?.some((each) => endings.includes(each)) ?? true);
}

function checkReference(
  workflow: Workflow,
  findTool: FindTool,
  reference: Reference,
  spec: ParamSpec,
  subject: string,
): void {
  if ("$input" in reference) {
    if (Object.hasOwn(workflow.inputs, reference.$input)) return;
    refuse(
      `${subject} takes the input "${reference.$input}", which the workflow does not have. Its inputs are: ${listed(workflow.inputs)}.`,
    );
  }
  const { step, name } = targetOf(reference)!;
  const takes = `${subject} takes "${Object.values(reference)[0]}"`;
  if (!Object.hasOwn(workflow.steps, step)) {
    refuse(`${takes}, but there is no step "${step}". The steps are: ${listed(workflow.steps)}.`);
  }
  const { outputs, values } = findTool(workflow.steps[step].tool)!;
  const alternatives = alternativesOf(spec);
  if ("$output" in reference) {
    if (!Object.hasOwn(outputs, name)) {
      refuse(`${takes}, but "${step}" has no such output. Its outputs are: ${listed(outputs)}.`);
    }
    const { kind } = outputs[name];
    if (alternatives.some((each) => each.kind === "input" && takesKind(each, kind))) return;
    refuse(`${takes}, which is a ${kind}. It needs ${describeType(spec)}.`);
  }
  const isDeclared = (each: string) =>
    `${each}.`.startsWith(`${name}.`) || name.startsWith(`${each}.`);
  if (!Object.keys(values).some(isDeclared)) {
    refuse(`${takes}, but "${step}" has no such value. Its values are: ${listed(values)}.`);
  }
  const isFiles = (each: ParamSpec) => (each.kind === "list" ? each.item : each).kind === "input";
  if (alternatives.every(isFiles)) {
    refuse(`${takes}, which is a value. It needs a file, which "$output" passes on.`);
  }
}

/** Finds a mistyped reference, which a parameter that takes any names would pass for its own. */
function checkSpelling(value: Json): void {
  if (typeof value !== "object" || value === null || isReference(value)) return;
  if (isRecord(value) && Object.keys(value).some((key) => key.startsWith("$"))) {
    refuse(
      `${JSON.stringify(value).slice(0, 80)} is no reference. One has a single key, which is ${REFERENCE_KEYS.join(", ")} or $path, with a text.`,
    );
  }
  Object.values(value).forEach(checkSpelling);
}

function checkStep(workflow: Workflow, findTool: FindTool, step: string): void {
  const { tool, params } = workflow.steps[step];
  const specs = findTool(tool)!.params;
  Object.values(params).forEach(checkSpelling);
  const literals = mapParts(specs, params, (value, { spec, parameter }) => {
    if (!isReference(value)) return value;
    checkReference(workflow, findTool, value, spec, `“${specs[parameter].label}” ("${parameter}")`);
    return PENDING;
  });
  parseParams(specs, literals);
}

/** What a value must be, as far as that shows whether one input can feed two parameters. */
function shapesOf(spec: ParamSpec): string[] {
  return alternativesOf(spec).flatMap(({ kind }) => {
    if (kind === "band") return ["number", "text"];
    if (["field", "dataset", "choice", "crs"].includes(kind)) return "text";
    return ["point", "points", "extent"].includes(kind) ? "list" : kind;
  });
}

function checkInput(workflow: Workflow, findTool: FindTool, input: string): void {
  const [first, ...others] = usesOfInput(workflow, findTool, input);
  if (!first) refuse(`No step takes the input "${input}". Remove it, or feed it to a parameter.`);
  const clash = others.find(
    ({ spec }) => !shapesOf(spec).some((shape) => shapesOf(first.spec).includes(shape)),
  );
  if (!clash) return;
  refuse(
    `The input "${input}" must be ${describeType(first.spec)} for the step "${first.step}", but ${describeType(clash.spec)} for the step "${clash.step}". Make it two inputs.`,
  );
}

/** Refuses the first fault, by the name of its step or input. It looks at no file. */
export function checkWorkflow(workflow: Workflow, findTool: FindTool): void {
  if (Object.keys(workflow.steps).length === 0) refuse("The workflow has no steps. Add one.");
  checkNames(workflow);
  for (const [step, { tool }] of Object.entries(workflow.steps)) {
    if (tool.startsWith(OWN_PREFIX)) {
      refuse(atStep(step, "A workflow of your own cannot be a step of another. Use its steps."));
    }
    if (tool.includes(":") || !findTool(tool)) {
      refuse(atStep(step, `There is no tool "${tool}". Check its spelling, or update Thalweg.`));
    }
  }
  for (const step of orderOfSteps(workflow)) {
    withinStep(step, () => checkStep(workflow, findTool, step));
  }
  for (const input of Object.keys(workflow.inputs)) checkInput(workflow, findTool, input);
  const defaulted = Object.entries(inputSpecs(workflow, findTool)).filter(
    ([name]) => workflow.inputs[name]?.default !== undefined,
  );
  for (const [name, spec] of defaulted) {
    const { step } = usesOfInput(workflow, findTool, name)[0];
    withinStep(step, () => parseParams({ [name]: { ...spec, label: `Default of ${name}` } }, {}));
  }
}
