// A workflow's inputs as parameters. Each takes its declaration from the parameters that it feeds.
import type { Json } from "../../contract/data.ts";
import type { Params, ParamSpec, ParamSpecs } from "../../contract/param-spec.ts";
import type { ToolSpec } from "../../contract/tool.ts";
import type { Workflow } from "../../contract/workflow.ts";
import { asList, sameJson } from "../form-values.ts";
import { toJson } from "../json.ts";
import { applies, fillsOf, inputOf, isPlace } from "../param-rules.ts";
import { mapParts, type Place } from "./parts.ts";
import { inputNamedBy, orderOfSteps, referencesIn, targetOf } from "./references.ts";

export type FindTool = (id: string) => ToolSpec | undefined;

export interface InputUse extends Place {
  step: string;
  /** The declarations and the values of all that step's parameters. */
  specs: ParamSpecs;
  params: Params;
}

/** In the order of the steps. */
export function usesOfInput(workflow: Workflow, findTool: FindTool, input: string): InputUse[] {
  const uses: InputUse[] = [];
  for (const step of orderOfSteps(workflow)) {
    const { tool, params } = workflow.steps[step];
    const specs = findTool(tool)?.params ?? {};
    mapParts(specs, params, (value, place) => {
      if (inputNamedBy(value) === input) uses.push({ ...place, step, specs, params });
      return value;
    });
  }
  return uses;
}

/** The parameter in whose CRS a place is given: the one that it names, or else the first input. */
function frameOf(specs: ParamSpecs, params: Params, of?: string): string | undefined {
  const inputs = Object.keys(specs).filter((name) => inputOf(specs[name]));
  return [of, ...inputs].find((name) => name !== undefined && (params[name] ?? null) !== null);
}

/**
 * Adds the inputs that the declared ones cannot be read without: the layer, sheet and columns of a
 * file, and the fixed file or CRS in which a place is given. A CRS of a file travels as `declared`.
 */
export function withImpliedInputs(given: Workflow, findTool: FindTool): Workflow {
  const workflow = toJson<Workflow>(given);
  const addInput = (input: string, suffix: string, value?: Json) => {
    let name = input + suffix[0].toUpperCase() + suffix.slice(1);
    while (Object.hasOwn(workflow.inputs, name)) name += "_";
    workflow.inputs[name] = value === undefined ? {} : { default: value };
    return name;
  };
  for (const input of Object.keys(given.inputs)) {
    const uses = usesOfInput(workflow, findTool, input);
    const options = uses.flatMap(({ specs, params, parameter }) =>
      fillsOf(specs, parameter).map(([option, to]) => ({ option, to, params })),
    );
    for (const { option, to, params } of options) {
      if (option === "crs" || params[to] !== undefined) continue;
      const alike = options.filter((other) => other.option === option);
      const known = alike.map((other) => inputNamedBy(other.params[other.to])).find(Boolean);
      params[to] = { $input: known ?? addInput(input, option) };
    }
    const [{ spec, specs, params }] = uses;
    const frame = isPlace(spec) && frameOf(specs, params, spec.of);
    if (frame && referencesIn(params[frame]).length === 0) {
      params[frame] = { $input: addInput(input, frame, params[frame]) };
    }
  }
  return workflow;
}

/** Restates what a declaration says of its step's other parameters in terms of the inputs. */
function restated(workflow: Workflow, findTool: FindTool, use: InputUse): ParamSpec {
  const { specs, params } = use;
  const inputAt = (name?: string, of = params) =>
    name === undefined ? undefined : inputNamedBy(asList(of[name])[0]);

  /** Follows an output back to an input, through the parameter of its step that `choose` picks. */
  function inputBehind(
    of: Params,
    name: string | undefined,
    choose: (specs: ParamSpecs, params: Params, output: string) => string | undefined,
  ): string | undefined {
    const [reference] = name === undefined ? [] : referencesIn(of[name]);
    const target = reference && targetOf(reference);
    if (!target) return inputAt(name, of);
    const { tool, params: earlier } = workflow.steps[target.step];
    return inputBehind(earlier, choose(findTool(tool)!.params, earlier, target.name), choose);
  }

  function restate(given: ParamSpec, siblings: string[] = []): ParamSpec {
    const { editor, expression, needs, valuesFrom, section: _section, ...rest } = given;
    const spec: ParamSpec = { ...rest, valuesFrom: inputAt(valuesFrom) };
    if (needs) spec.needs = { map: needs.map, local: needs.local, heights: needs.heights };
    // Any other editor may read or set parameters that the workflow does not have.
    if (expression && (expression.of === undefined || inputAt(expression.of))) {
      Object.assign(spec, { editor, expression: { ...expression, of: inputAt(expression.of) } });
    }
    if (![spec.whenGiven, ...Object.keys(spec.when ?? {})].some((n) => n && siblings.includes(n))) {
      Object.assign(spec, { when: undefined, whenGiven: undefined });
    }
    const { label } = spec;
    switch (spec.kind) {
      case "number":
        return { ...spec, cellsOf: inputAt(spec.cellsOf) };
      case "input": {
        const fills = fillsOf(specs, use.parameter).map(([option, to]) => [option, inputAt(to)]);
        return { ...spec, fills: Object.fromEntries(fills.filter(([, input]) => input)) };
      }
      case "point":
      case "points":
      case "extent": {
        const frame = frameOf(specs, params, spec.of);
        return { ...spec, of: inputBehind(params, frame, (each, values) => frameOf(each, values)) };
      }
      case "band":
      case "dataset":
      case "field": {
        if (siblings.includes(spec.of)) return spec;
        // An output that is named after a parameter is that layer with more columns.
        const of = inputBehind(params, spec.of, (_specs, _params, output) => output);
        if (of) return { ...spec, of, ...("orOf" in spec && { orOf: inputAt(spec.orOf) }) };
        const { of: _of, ...unbound } = spec;
        if (spec.kind !== "band") return { ...unbound, kind: "text" };
        const number = { kind: "number", label, integer: true, min: 1 } as const;
        return { ...unbound, kind: "either", options: [number, { kind: "text", label }] };
      }
      case "list":
        return { ...spec, item: restate(spec.item, siblings) };
      case "record":
        return { ...spec, value: restate(spec.value, siblings) };
      case "either":
        return { ...spec, options: spec.options.map((option) => restate(option, siblings)) };
      case "object": {
        const names = Object.keys(spec.fields);
        const fields = names.map((name) => [name, restate(spec.fields[name], names)]);
        const of = inputAt(spec.of);
        const kept = editor === "table-options" && of ? editor : undefined;
        return { ...spec, fields: Object.fromEntries(fields), of, editor: kept };
      }
      default:
        return spec;
    }
  }

  const { when = {}, whenGiven, neededIfShown } = use.spec;
  const conditions = Object.entries(when);
  const fixed = conditions.filter(([name]) => !inputAt(name));
  const fed = conditions.flatMap(([name, values]) =>
    inputAt(name) ? [[inputAt(name), values]] : [],
  );
  return {
    ...restate(use.spec),
    when: fed.length > 0 ? Object.fromEntries(fed) : undefined,
    whenGiven: inputAt(whenGiven),
    neededIfShown:
      neededIfShown && applies({ ...use.spec, when: Object.fromEntries(fixed) }, specs, params),
  };
}

/** Of two declarations, the narrower is the one whose values the other takes too. */
const breadthOf = ({ spec }: InputUse) =>
  spec.kind === "list" ? 3 : spec.kind === "either" ? 2 : Number(inputOf(spec)?.tiles ?? false);

function inputSpec(workflow: Workflow, findTool: FindTool, input: string): ParamSpec {
  const uses = usesOfInput(workflow, findTool, input);
  const all = uses
    .toSorted((a, b) => breadthOf(a) - breadthOf(b))
    .map((use) => restated(workflow, findTool, use));
  const [spec] = all;
  const agreed = <Key extends keyof ParamSpec>(key: Key) =>
    all.every((other) => sameJson(other[key], spec[key])) ? spec[key] : undefined;
  const file = inputOf(spec);
  if (file) file.fills = Object.assign({}, ...all.map((other) => inputOf(other)?.fills));

  const own = workflow.inputs[input];
  const required = own.required === true || uses.some((use) => use.required);
  // Where the steps' defaults differ, each keeps its own.
  const fallback = own.default ?? (required ? undefined : agreed("default"));
  return {
    ...spec,
    label: own.label ?? spec.label,
    help: own.help ?? spec.help,
    default: fallback,
    optional: (!required && fallback === undefined) || undefined,
    when: agreed("when"),
    whenGiven: agreed("whenGiven"),
    advanced: undefined,
  };
}

/** The declared inputs, and after them the implied ones, which are folded away. */
export function inputSpecs(given: Workflow, findTool: FindTool): ParamSpecs {
  const workflow = withImpliedInputs(given, findTool);
  const specs: ParamSpecs = {};
  for (const name of Object.keys(workflow.inputs)) {
    specs[name] = inputSpec(workflow, findTool, name);
    if (!Object.hasOwn(given.inputs, name)) specs[name].advanced = true;
  }
  // Two files may each bring a "Layer".
  const labels = Object.values(specs).map(({ label }) => label);
  for (const [name, spec] of Object.entries(specs)) {
    const isShared = labels.indexOf(spec.label) !== labels.lastIndexOf(spec.label);
    if (isShared && !workflow.inputs[name].label) spec.label = `${spec.label} (${name})`;
  }
  return toJson<ParamSpecs>(specs);
}
