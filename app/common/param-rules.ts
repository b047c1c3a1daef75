// What follows from a parameter's declaration.
import type { InputSpec, Params, ParamSpec, ParamSpecs } from "../contract/param-spec.ts";
import type { ReadingOption } from "../contract/source.ts";

export function isRequired(spec: ParamSpec): boolean {
  return !spec.optional && spec.default === undefined;
}

export type PlaceSpec = ParamSpec & { kind: "point" | "points" | "extent" };

export const isPlace = (spec: ParamSpec): spec is PlaceSpec =>
  ["point", "points", "extent"].includes(spec.kind);

/** Whether a parameter's `when` holds, given the others' values or else their defaults. */
export function applies(spec: ParamSpec, specs: ParamSpecs, params: Params): boolean {
  if (spec.whenGiven && params[spec.whenGiven] === undefined) return false;
  return Object.entries(spec.when ?? {}).every(([name, values]) =>
    values.includes(params[name] ?? specs[name]?.default ?? null),
  );
}

/** `halvingDistance` is `--halving-distance` on the command line. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The input that a parameter is, holds a list of, or may be. */
export function inputOf(spec: ParamSpec | undefined): InputSpec | undefined {
  if (spec?.kind === "list") return inputOf(spec.item);
  if (spec?.kind === "either") return spec.options.map(inputOf).find(Boolean);
  return spec?.kind === "input" ? spec : undefined;
}

/** The declared `fills` of an input, and the parameters that say themselves that they belong to it. */
export function fillsOf(specs: ParamSpecs, name: string): [ReadingOption, parameter: string][] {
  const belonging = (["xColumn", "yColumn", "zColumn", "tableOptions"] as const).filter(
    (option) => specs[option] && "of" in specs[option] && specs[option].of === name,
  );
  const fills = {
    ...Object.fromEntries(belonging.map((option) => [option, option])),
    ...inputOf(specs[name])?.fills,
  };
  return Object.entries(fills).filter(([, to]) => to in specs) as [ReadingOption, string][];
}
