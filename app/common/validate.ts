// Checks parameters against their declaration, in the same words for a dialog and a command.
import type { Json } from "../contract/data.ts";
import { Refusal } from "./errors.ts";
import { isRecord } from "./json.ts";
import type { NumberSpec, Params, ParamSpec } from "../contract/param-spec.ts";
import { isRequired } from "./param-rules.ts";
import type { ParamSpecs } from "../contract/param-spec.ts";

/** Called for each input path. It gives the path to use, or throws. */
export type PathVisitor = (path: string, spec: ParamSpec & { kind: "input" }) => string;

/** Stands for a value that is not known yet, such as a later result. It passes every check. */
export const PENDING: Json = Object.freeze({});

/** The rest of a sentence that starts with the parameter's name. */
class Problem extends Error {}

function fail(problem: string): never {
  throw new Problem(problem);
}

/**
 * The subject of a sentence about a parameter. A label may be any phrase, such as "The amounts
 * are", so it stands in quotes.
 */
function subjectOf(specs: ParamSpecs, name: string): string {
  return Object.hasOwn(specs, name) ? `“${specs[name].label}” ("${name}")` : `"${name}"`;
}

/** A problem from `checkParams` as a sentence, to show beside its field. */
export const problemSentence = (label: string, problem: string) => `“${label}” ${problem}.`;

const shown = (value: Json) => JSON.stringify(value).slice(0, 60);
/** "a whole number from 2 to 254", for messages and help. */
export function describeNumber(spec: Omit<NumberSpec, "kind">): string {
  const noun = spec.integer ? "a whole number" : "a number";
  if (spec.min !== undefined && spec.max !== undefined) {
    return `${noun} from ${spec.min} to ${spec.max}`;
  }
  const limits = [
    spec.min !== undefined && `of ${spec.min} or more`,
    spec.above !== undefined && `above ${spec.above}`,
    spec.max !== undefined && `up to ${spec.max}`,
    spec.below !== undefined && `below ${spec.below}`,
  ].filter(Boolean);
  return `${noun} ${limits.join(" and ")}`.trim();
}

function checkNumber(value: Json, spec: Omit<NumberSpec, "kind">): number {
  const fits =
    typeof value === "number" &&
    (spec.integer ? Number.isSafeInteger(value) : Number.isFinite(value)) &&
    value >= (spec.min ?? -Infinity) &&
    value > (spec.above ?? -Infinity) &&
    value <= (spec.max ?? Infinity) &&
    value < (spec.below ?? Infinity);
  if (fits) return value;
  const hasComma = typeof value === "string" && /^\s*[+-]?\d+,\d+\s*$/.test(value);
  const reason = hasComma ? ", whose comma could mean two things" : "";
  return fail(`must be ${describeNumber(spec)}, not ${shown(value)}${reason}`);
}

function checkText(value: Json, noun: string): string {
  return typeof value === "string" && value.trim() !== ""
    ? value
    : fail(`must be ${noun}, not ${shown(value)}`);
}

function checkPoint(value: Json): Json {
  const fits = Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
  return fits ? value : fail(`needs two numbers for a point, x and y, not ${shown(value)}`);
}

function checkExtent(value: Json, open = false): Json {
  const isSide = (side: Json) => Number.isFinite(side) || (open && side === null);
  if (!Array.isArray(value) || value.length !== 4 || !value.every(isSide)) {
    fail(`must be four numbers (west, south, east, north), not ${shown(value)}`);
  }
  const [west, south, east, north] = value as (number | null)[];
  if ((west ?? -Infinity) >= (east ?? Infinity) || (south ?? -Infinity) >= (north ?? Infinity)) {
    fail(`is empty: in ${shown(value)}, west must be less than east, and south less than north`);
  }
  return value;
}

function checkLength(value: Json, min = 0, max = Infinity): Json[] {
  if (!Array.isArray(value)) fail(`must be a list, not ${shown(value)}`);
  if (value.length >= min && value.length <= max) return value;
  const wanted = min === max ? min : value.length < min ? `at least ${min}` : `at most ${max}`;
  return fail(
    `needs ${wanted} ${wanted === "at least 1" ? "entry" : "entries"}, not ${value.length}`,
  );
}

/** Says where in a list or object a problem lies. */
function within<T>(place: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (error instanceof Problem) fail(`at ${place} ${error.message}`);
    throw error;
  }
}

function checkEither(value: Json, options: readonly ParamSpec[], visit: PathVisitor): Json {
  const problems: string[] = [];
  for (const option of options) {
    try {
      return checkValue(value, option, visit);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      problems.push(error.message.replace(/, not .*$/, ""));
    }
  }
  return fail(`${problems.join(", or ")}, not ${shown(value)}`);
}

function checkValue(value: Json, spec: ParamSpec, visit: PathVisitor): Json {
  if (value === PENDING || (value === null && spec.nullable)) return value;
  switch (spec.kind) {
    case "number":
      return checkNumber(value, spec);
    case "band":
      return typeof value === "string"
        ? checkText(value, "a band's number, name or time")
        : checkNumber(value, { integer: true, min: 1 });
    case "boolean":
      return typeof value === "boolean"
        ? value
        : fail(`must be true or false, not ${shown(value)}`);
    case "text":
      return typeof value === "string" ? value : fail(`must be text, not ${shown(value)}`);
    case "field":
      return checkText(value, "a column's name");
    case "dataset":
      return checkText(value, "a dataset's name or role");
    case "crs":
      return checkText(value, 'a CRS such as "EPSG:32633"');
    case "input":
      if (!spec.tiles || !Array.isArray(value))
        return visit(checkText(value, "a file's path"), spec);
      return checkLength(value, 1).map((tile) =>
        checkValue(tile, { ...spec, tiles: false }, visit),
      );
    case "choice":
      return typeof value === "string" && Object.hasOwn(spec.options, value)
        ? value
        : fail(`must be one of ${Object.keys(spec.options).join(", ")}, not ${shown(value)}`);
    case "extent":
      return checkExtent(value, spec.open);
    case "point":
      return checkPoint(value);
    case "points":
      return checkLength(value, spec.minLength ?? 1).map(checkPoint);
    case "list": {
      if (spec.single && !Array.isArray(value)) return [checkValue(value, spec.item, visit)];
      const min = spec.minLength ?? spec.places?.length ?? (isRequired(spec) ? 1 : 0);
      return checkLength(value, min, spec.maxLength ?? spec.places?.length).map((item, i) =>
        within(spec.places?.[i] ?? `entry ${i + 1}`, () => checkValue(item, spec.item, visit)),
      );
    }
    case "record":
      if (!isRecord(value)) fail(`must be pairs of a name and a value, not ${shown(value)}`);
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [
          key,
          within(`"${key}"`, () => checkValue(item, spec.value, visit)),
        ]),
      );
    case "object": {
      if (!isRecord(value)) fail(`must be an object, not ${shown(value)}`);
      const { params, problems } = checkParams(spec.fields, value, visit);
      const [first] = Object.entries(problems);
      return first ? fail(`has a fault: ${subjectOf(spec.fields, first[0])} ${first[1]}`) : params;
    }
    case "either":
      return checkEither(value, spec.options, visit);
  }
}

export interface Checked {
  /** The parameters that passed, with defaults filled in. */
  params: Params;
  /** By parameter: the rest of a sentence that starts with its name, such as "is needed". */
  problems: Record<string, string>;
}

/** A parameter given as `null` counts as not given. */
export function checkParams(
  specs: ParamSpecs,
  given: Params,
  visit: PathVisitor = (path) => path,
): Checked {
  const params: Params = {};
  const problems: Record<string, string> = {};
  for (const name of Object.keys(given)) {
    if (!Object.hasOwn(specs, name)) {
      problems[name] = `is not known. The names are ${Object.keys(specs).join(", ")}`;
    }
  }
  for (const [name, spec] of Object.entries(specs)) {
    const value = given[name] ?? spec.default;
    try {
      if (value !== undefined) params[name] = checkValue(value, spec, visit);
      else if (!spec.optional) fail("is needed");
    } catch (error) {
      if (error instanceof Refusal) throw new Refusal(error.message, error.parameter ?? name);
      if (!(error instanceof Problem)) throw error;
      problems[name] = error.message;
    }
  }
  return { params, problems };
}

/** Like `checkParams`, but refuses the first problem. */
export function parseParams(specs: ParamSpecs, given: Params, visit?: PathVisitor): Params {
  const { params, problems } = checkParams(specs, given, visit);
  for (const [name, problem] of Object.entries(problems)) {
    const lead = Object.hasOwn(specs, name) ? "" : "The parameter ";
    throw new Refusal(`${lead}${subjectOf(specs, name)} ${problem}.`, name);
  }
  return params;
}
