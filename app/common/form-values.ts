// From what is typed in a dialog to the parameters of a run.
import type { Json } from "../contract/data.ts";
import { isRecord } from "./json.ts";
import type { Params, ParamSpec, ParamSpecs } from "../contract/param-spec.ts";
import { applies } from "./param-rules.ts";
import { checkParams, problemSentence } from "./validate.ts";

export const sameJson = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

export const asList = (value: Json | undefined): Json[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];

/** A copy with one entry set, or taken out. */
export function withEntry(values: Params, name: string, value: Json | undefined): Params {
  if (value !== undefined) return { ...values, [name]: value };
  return Object.fromEntries(Object.entries(values).filter(([key]) => key !== name));
}

export function defaultsOf(specs: ParamSpecs): Params {
  return Object.fromEntries(
    Object.entries(specs).flatMap(([name, spec]) =>
      spec.default === undefined ? [] : [[name, spec.default]],
    ),
  );
}

/**
 * The parameters whose `when` holds. One that is hidden counts as standing at its default. The
 * fields of an object may also depend on the values `around` it.
 */
export function shownNames(specs: ParamSpecs, values: Params, around: Params = {}): string[] {
  let names = Object.keys(specs);
  for (let round = 0; round < 5; round++) {
    const shown = Object.fromEntries(names.map((name) => [name, values[name]]));
    names = Object.keys(specs).filter((name) =>
      applies(specs[name], specs, { ...around, ...shown }),
    );
  }
  return names;
}

/** The values of the fields that are shown, also inside objects. */
export function shownValues(specs: ParamSpecs, values: Params, around?: Params): Params {
  const prune = (spec: ParamSpec, value: Json): Json => {
    if (spec.kind === "object" && isRecord(value)) return shownValues(spec.fields, value, values);
    if (spec.kind !== "list" || !Array.isArray(value)) return value;
    return value.map((item) => prune(spec.item, item));
  };
  const names = shownNames(specs, values, around).filter((name) => values[name] !== undefined);
  return Object.fromEntries(names.map((name) => [name, prune(specs[name], values[name])]));
}

export function fitsSpec(spec: ParamSpec, value: Json): boolean {
  return checkParams({ value: spec }, { value }).problems.value === undefined;
}

/** The sentence that says what is wrong with a field's value. An empty field is not faulted. */
export function valueProblem(spec: ParamSpec, value: Json | undefined): string | undefined {
  const problem = value !== undefined && checkParams({ value: spec }, { value }).problems.value;
  return problem ? problemSentence(spec.label, problem) : undefined;
}

/**
 * A number with a decimal point or comma. Other text is given back, for the check to name it, and
 * so is `1,500`, which could be read in two ways.
 */
export function readNumber(typed: string): number | string | undefined {
  const text = typed.trim().replace("−", "-");
  if (text === "") return undefined;
  const isNumber = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text);
  const ambiguous = /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text);
  return isNumber && !ambiguous ? Number(text.replace(",", ".")) : typed;
}

/**
 * `1, 2.5, 4` or `1,2.5,4`. Between semicolons or bare spaces a comma is a decimal mark. In
 * `1,2, 4` and a lone `0,5` it could be either, so that part stays text, for the check to name it.
 */
export function readNumbers(typed: string): Json[] {
  const text = typed.trim().replace(/,$/, "");
  if (/^[+-]?\d+,\d+$/.test(text)) return [text];
  if (!/[;\s]/.test(text)) return text.split(",").flatMap((part) => readNumber(part) ?? []);
  const commasPart = /,\s|\s,/.test(text);
  return text
    .split(/\s*[,;]\s+|\s+,?|;/)
    .flatMap((part) => (commasPart && part.includes(",") ? part : (readNumber(part) ?? [])));
}

/** The first of the options that the text can stand for: a number, true or false, or itself. */
export function readEither(typed: string, options: readonly ParamSpec[]): Json | undefined {
  if (typed.trim() === "") return undefined;
  const truth = /^(true|false)$/i.test(typed.trim()) ? [/true/i.test(typed)] : [];
  const readings = [...truth, readNumber(typed) ?? typed, typed];
  return readings.find((value) => options.some((option) => fitsSpec(option, value))) ?? typed;
}
