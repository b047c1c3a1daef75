import { computed } from "vue";
import { isTableFile } from "../../../app/common/paths.ts";
import type { ParamSpec } from "../../../app/contract/param-spec.ts";
import { useSourceInfo } from "../../layers/source-info.ts";
import { useForm } from "../form.ts";
import { withRealUnits } from "../real-units.ts";

/** A number's unit, with `map units` and `height units` as those of the first input where they are known. */
export function useUnit(spec: () => ParamSpec) {
  const form = useForm();
  const declared = computed(() => {
    const number = spec();
    return number.kind === "number" ? number.unit : undefined;
  });
  const isRelative = computed(() => /(map|height) unit/.test(declared.value ?? ""));
  function first() {
    const sources = form.inputNames.value.flatMap((name) => form.sourceOf(name) ?? []);
    // A table whose CRS is not declared is taken to be in that of another input.
    return sources.find(({ path, crs }) => crs || !isTableFile(path)) ?? sources[0];
  }
  const { info } = useSourceInfo(() => (isRelative.value ? first() : undefined));
  // With no input chosen yet, the unit is not known and none is shown.
  return computed(() =>
    isRelative.value && !info.value
      ? undefined
      : declared.value && withRealUnits(declared.value, info.value),
  );
}
