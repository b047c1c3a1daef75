// Turns the text after a flag, or in a table's cell, into a parameter's value. What does not fit is
// left for validation.
import type { Json } from "../contract/data.ts";
import type { Params, ParamSpec } from "../contract/param-spec.ts";

function toNumber(text: string): Json {
  if (text.trim() === "null") return null;
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : text;
}

function toJsonIfAny(text: string): Json | undefined {
  try {
    return /^\s*[[{]/.test(text) ? (JSON.parse(text) as Json) : undefined;
  } catch {
    return undefined;
  }
}

const COMPOUND = ["list", "extent", "point", "points", "object", "record", "either"];

const takesTiles = (spec: ParamSpec) => spec.kind === "input" && spec.tiles === true;

/** Whether a flag that is given again adds to what it gave before. */
export const addsUp = (spec: ParamSpec) =>
  ["list", "points", "object", "record"].includes(spec.kind) || takesTiles(spec);

/** `earlier` is what the same flag gave before: a repeated flag adds to a list or an object. */
export function parseFlag(spec: ParamSpec, text: string, earlier?: Json): Json {
  const json = COMPOUND.includes(spec.kind) || takesTiles(spec) ? toJsonIfAny(text) : undefined;
  if (json !== undefined) return json;
  const before = Array.isArray(earlier) ? earlier : [];
  switch (spec.kind) {
    case "number":
    case "band":
      return toNumber(text);
    case "input":
      return spec.tiles && earlier !== undefined ? [...[earlier].flat(), text] : text;
    case "boolean":
      return text === "true" ? true : text === "false" ? false : text;
    case "extent":
    case "point":
      return text.split(",").map(toNumber);
    case "points":
      return [...before, text.split(",").map(toNumber)];
    case "list": {
      // A comma may be part of a file's name, and belongs to an item that is itself a list.
      const whole = ["input", "list", "point", "object"].includes(spec.item.kind);
      const items = whole ? [text] : text.split(",").map((item) => item.trim());
      return [...before, ...items.map((item) => parseFlag(spec.item, item))];
    }
    case "object":
    case "record": {
      const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      if (key === undefined) return text;
      const inner = spec.kind === "record" ? spec.value : spec.fields[key];
      return { ...(earlier as Params), [key]: inner ? parseFlag(inner, value) : value };
    }
    case "either": {
      const values = spec.options.map((option) => parseFlag(option, text));
      const isPlain = (value: Json) => typeof value === "number" || typeof value === "boolean";
      return (
        values.find(isPlain) ??
        values.find((value) => Array.isArray(value) && value.every(isPlain)) ??
        text
      );
    }
    default:
      return text;
  }
}
