// The references by which a workflow's steps take its inputs and each other's results.
import type { Json } from "../../contract/data.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { Reference, Workflow } from "../../contract/workflow.ts";
import { Refusal } from "../errors.ts";
import { isRecord } from "../json.ts";

export const REFERENCE_KEYS = ["$input", "$output", "$value"];

export function isReference(value: unknown): value is Reference {
  if (!isRecord(value)) return false;
  const [key, ...others] = Object.keys(value);
  return others.length === 0 && REFERENCE_KEYS.includes(key) && typeof value[key] === "string";
}

/** The name of the input, if the value is a reference to one. */
export const inputNamedBy = (value: unknown) =>
  isReference(value) && "$input" in value ? value.$input : undefined;

/** The two parts of `step.name`. The name may have dots of its own. Undefined for an input. */
export function targetOf(reference: Reference): { step: string; name: string } | undefined {
  if ("$input" in reference) return undefined;
  const [step, ...rest] = ("$output" in reference ? reference.$output : reference.$value).split(
    ".",
  );
  return { step, name: rest.join(".") };
}

/** At any depth. */
export function referencesIn(value: Json | undefined): Reference[] {
  if (isReference(value)) return [value];
  return typeof value === "object" && value ? Object.values(value).flatMap(referencesIn) : [];
}

/** A copy with each reference replaced. One that is replaced by `undefined` is left out. */
export function mapReferences(
  params: Params,
  replace: (reference: Reference) => Json | undefined,
): Params {
  const mapValue = (value: Json): Json | undefined => {
    if (isReference(value)) return replace(value);
    if (Array.isArray(value)) return value.map(mapValue).filter((item) => item !== undefined);
    return isRecord(value) ? mapReferences(value, replace) : value;
  };
  const entries = Object.entries(params).map(([name, value]) => [name, mapValue(value)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The steps whose outputs or values this one takes directly. */
export function stepsBefore({ steps }: Workflow, step: string): string[] {
  const named = referencesIn(steps[step].params).flatMap((each) => targetOf(each)?.step ?? []);
  return [...new Set(named)].filter((name) => Object.hasOwn(steps, name));
}

/** Each step after those that it needs, and otherwise as they are written. A circle is refused. */
export function orderOfSteps(workflow: Workflow): string[] {
  const ordered = new Set<string>();
  const visit = (step: string, waiting: string[]): void => {
    if (ordered.has(step)) return;
    if (waiting.includes(step)) {
      const circle = [...waiting.slice(waiting.indexOf(step) + 1), step].map((name) => `"${name}"`);
      throw new Refusal(
        `The steps form a circle: "${step}" needs ${circle.join(", which needs ")}. Give one of them a file or a value instead.`,
      );
    }
    for (const earlier of stepsBefore(workflow, step)) visit(earlier, [...waiting, step]);
    ordered.add(step);
  };
  for (const step of Object.keys(workflow.steps)) visit(step, []);
  return [...ordered];
}

/** Those whose results are the workflow's answer: the ones that no other needs, or that say so. */
export function shownSteps(workflow: Workflow): string[] {
  const order = orderOfSteps(workflow);
  const needed = new Set(order.flatMap((step) => stepsBefore(workflow, step)));
  return order.filter((step) => !needed.has(step) || workflow.steps[step].shown);
}

/** A message about one step. */
export const atStep = (step: string, message: string) => `Step "${step}": ${message}`;
