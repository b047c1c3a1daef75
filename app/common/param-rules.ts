// What follows from a parameter's declaration.
import type { Params, ParamSpec, ParamSpecs } from "../contract/param-spec.ts";

export function isRequired(spec: ParamSpec): boolean {
  return !spec.optional && spec.default === undefined;
}

/** Whether a parameter's `when` holds, given the others' values or else their defaults. */
export function applies(spec: ParamSpec, specs: ParamSpecs, params: Params): boolean {
  return Object.entries(spec.when ?? {}).every(([name, values]) =>
    values.includes(params[name] ?? specs[name]?.default ?? null),
  );
}

/** `halvingDistance` is `--halving-distance` on the command line. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
