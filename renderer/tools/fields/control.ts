// What every control and purpose-made editor is given.
import { inject, type Component, type DefineComponent, type InjectionKey } from "vue";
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

type AnyControl = DefineComponent<
  ControlProps & { "onUpdate:modelValue"?: (value: Json | undefined) => void }
>;

export const PARAM_CONTROL: InjectionKey<Component> = Symbol("control");

/**
 * ParamControl.vue, for the parts of a list or an object. The dialog provides it, because the
 * controls that it imports cannot import it in turn.
 */
export function useParamControl(): AnyControl {
  return inject(PARAM_CONTROL) as AnyControl;
}

/** Whether a value is a word or number that is simply typed, with no list to choose from. */
export function isTyped(spec: ParamSpec): boolean {
  if (spec.kind !== "either") return spec.kind === "text";
  const kinds = spec.options.map(({ kind }) => kind);
  return (
    kinds.includes("text") && kinds.every((kind) => ["text", "number", "boolean"].includes(kind))
  );
}
