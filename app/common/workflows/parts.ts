// Walks a step's parameters beside their declarations, to find what each reference and path is for.
import type { Json } from "../../contract/data.ts";
import type { Params, ParamSpec, ParamSpecs } from "../../contract/param-spec.ts";
import { fitsSpec } from "../form-values.ts";
import { isRecord } from "../json.ts";
import { isPlace, isRequired } from "../param-rules.ts";
import { PENDING } from "../validate.ts";
import { isReference, referencesIn } from "./references.ts";

export interface Place {
  spec: ParamSpec;
  /** The tool's own parameter that it lies in. */
  parameter: string;
  /** Whether the step cannot do without a value here. */
  required: boolean;
}

/** Called for each reference and plain value. It gives what is to stand there. */
type Visitor = (value: Json, place: Place) => Json;

/** The declaration of an entry of a list, or of an object's field. */
function specWithin(spec: ParamSpec, key: string | number): ParamSpec | undefined {
  const { label } = spec;
  if (typeof key === "string") {
    if (spec.kind === "record") return spec.value;
    return spec.kind === "object" && Object.hasOwn(spec.fields, key) ? spec.fields[key] : undefined;
  }
  if (spec.kind === "list") return { ...spec.item, label: spec.item.label || label };
  if (spec.kind === "input" && spec.tiles) return { ...spec, tiles: false };
  if (spec.kind === "points") return { kind: "point", label, of: spec.of };
  return spec.kind === "point" || spec.kind === "extent" ? { kind: "number", label } : undefined;
}

function mapValue(value: Json, place: Place, visit: Visitor): Json {
  const { spec } = place;
  if (isReference(value)) return visit(value, place);
  const holdsReferences = referencesIn(value).length > 0;
  if (spec.kind === "either") {
    const [key] = Array.isArray(value) ? [0] : isRecord(value) ? Object.keys(value) : [];
    const option = spec.options.find((each) =>
      holdsReferences ? specWithin(each, key) : fitsSpec(each, value),
    );
    return option ? mapValue(value, { ...place, spec: option }, visit) : value;
  }
  if (spec.kind === "list" && spec.single && !Array.isArray(value)) {
    return mapValue(value, { ...place, spec: spec.item }, visit);
  }

  const mapPart = (part: Json, key: string | number) => {
    const inner = specWithin(spec, key);
    if (!inner) return part;
    const required = spec.kind !== "object" || isRequired(inner);
    return mapValue(part, { ...place, spec: inner, required }, visit);
  };
  if (Array.isArray(value)) {
    const items = value.map(mapPart);
    // Coordinates are checked together, so one that is pending leaves them all unchecked.
    return isPlace(spec) && items.includes(PENDING) ? PENDING : items;
  }
  if (!isRecord(value)) return visit(value, place);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, mapPart(part, key)]));
}

/** What has no declaration is left as it is, for `checkParams` to name. */
export function mapParts(specs: ParamSpecs, params: Params, visit: Visitor): Params {
  return Object.fromEntries(
    Object.entries(params).map(([parameter, value]) => {
      if (!Object.hasOwn(specs, parameter)) return [parameter, value];
      const spec = specs[parameter];
      return [parameter, mapValue(value, { spec, parameter, required: isRequired(spec) }, visit)];
    }),
  );
}

/** A copy with the path of each file changed. */
export function mapPaths(
  specs: ParamSpecs,
  params: Params,
  change: (path: string) => string,
): Params {
  return mapParts(specs, params, (value, { spec }) =>
    spec.kind === "input" && typeof value === "string" && value.trim() ? change(value) : value,
  );
}
