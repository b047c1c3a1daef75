// What every control and purpose-made editor is given.
import type { Json } from "../../../app/contract/data.ts";
import type { KindSpec, ParamSpec } from "../../../app/contract/param-spec.ts";

export interface ControlProps<Kind extends KindSpec["kind"] = KindSpec["kind"]> {
  spec: ParamSpec & { kind: Kind };
  /** The parameter's name. Absent for a part of a list or an object. */
  name?: string;
  /** Undefined while the field is empty. It may be a value that does not pass the check. */
  modelValue: Json | undefined;
}

export interface ControlEmits {
  "update:modelValue": [value: Json | undefined];
}

/** Whether a value is a word or number that is simply typed, with no list to choose from. */
export function isTyped(spec: ParamSpec): boolean {
  if (spec.kind !== "either") return spec.kind === "text";
  const kinds = spec.options.map(({ kind }) => kind);
  return (
    kinds.includes("text") && kinds.every((kind) => ["text", "number", "boolean"].includes(kind))
  );
}
