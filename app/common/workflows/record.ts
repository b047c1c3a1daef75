// Makes a workflow of recorded steps, with the inputs that the user has chosen.
import type { Params } from "../../contract/param-spec.ts";
import { WORKFLOW_VERSION, type Workflow } from "../../contract/workflow.ts";
import { describeValue } from "../describe.ts";
import { sameJson } from "../form-values.ts";
import { mapTexts } from "../json.ts";
import { baseName } from "../paths.ts";
import { holdsPlace, isSameUse, readingsOf, type Offer } from "./input-offers.ts";
import { freeName, type RecordedStep } from "./recorded-steps.ts";

/**
 * How the chosen files were read becomes inputs too, which the dialog takes from each layer.
 * A CRS is no default, since it would override that of the next file.
 */
function readingOffers(chosen: Offer[]): Offer[] {
  const offers: Offer[] = [];
  for (const file of chosen.filter(({ kind }) => kind === "file")) {
    const own = new Map<string, Offer>();
    for (const { option, ...use } of readingsOf(file)) {
      const { step, parameter } = use;
      const [spec, value] = [step.tool.params[parameter], step.params[parameter]];
      const isTaken = offers.some(({ uses }) => uses.some((other) => isSameUse(other, use)));
      if (value === undefined || isTaken) continue;
      const key = JSON.stringify([option, value]);
      if (!own.has(key)) {
        const names = [...chosen, ...offers].map(({ name }) => name);
        const name = freeName(file.name + option[0].toUpperCase() + option.slice(1), names);
        const about = { kind: "setting", ticked: true, keepsValue: option !== "crs" } as const;
        offers.push({ ...about, name, label: spec.label, spec, value, uses: [] });
        own.set(key, offers.at(-1)!);
      }
      own.get(key)!.uses.push(use);
    }
  }
  return offers;
}

/** Its label, with its step or a number if another input has that label too. */
function labelsOf(chosen: Offer[]): string[] {
  const labels: string[] = [];
  for (const offer of chosen) {
    const { step } = offer.uses[0];
    const isAmbiguous = chosen.some(
      ({ label, uses }) => label === offer.label && uses[0].step !== step,
    );
    labels.push(
      freeName(isAmbiguous ? `${offer.label} (${step.title})` : offer.label, labels, " "),
    );
  }
  return labels;
}

function inputFor({ spec, value, keepsValue, caution, kind }: Offer): Workflow["inputs"][string] {
  if (kind === "file" || value === undefined || sameJson(value, spec.default)) return {};
  if (keepsValue && !caution) return { default: value };
  if (holdsPlace(spec) || spec.valuesFrom) return {};
  const first = `For the first site it was ${describeValue(spec, value, baseName)}.`;
  return { help: [spec.help, first].join(" ").trim(), ...(keepsValue && { default: value }) };
}

/**
 * @param chosen those of `inputOffers` that become inputs
 * @returns also the values with which its dialog opens: the present ones, but for places
 */
export function recordWorkflow(title: string, steps: RecordedStep[], chosen: Offer[]) {
  const inputs: Workflow["inputs"] = {};
  const values: Params = {};
  const params = new Map(steps.map((step) => [step, { ...step.params }]));
  const all = [...chosen, ...readingOffers(chosen)];
  const labels = labelsOf(all);
  for (const [i, offer] of all.entries()) {
    const { name, value, spec } = offer;
    // Where its steps call it by different names, it keeps the one under which it was ticked.
    const isAgreed = offer.uses.every(
      ({ step, parameter }) => step.tool.params[parameter].label === labels[i],
    );
    const words = isAgreed ? {} : { label: labels[i], help: spec.help };
    inputs[name] = { ...words, ...inputFor(offer) };
    if (value !== undefined && !holdsPlace(spec)) values[name] = value;
    for (const { step, parameter } of offer.uses) {
      const own = params.get(step)!;
      own[parameter] =
        offer.kind === "file" && typeof value === "string"
          ? mapTexts(own[parameter], (text) => (text === value ? { $input: name } : text))
          : { $input: name };
    }
  }
  const definitions = steps.map((step) => {
    const named = step.title === step.tool.title ? {} : { title: step.title };
    return [step.name, { tool: step.tool.id, ...named, params: params.get(step)! }] as const;
  });
  const workflow: Workflow = {
    version: WORKFLOW_VERSION,
    title,
    inputs,
    steps: Object.fromEntries(definitions),
  };
  return { workflow, values };
}
