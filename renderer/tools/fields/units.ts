import { computed } from "vue";
import { isTableFile } from "../../../app/common/paths.ts";
import type { ParamSpec } from "../../../app/contract/param-spec.ts";
import { useSourceInfo } from "../../layers/source-info.ts";
import { useForm } from "../form.ts";

/** A number's unit, with `map units` and `height units` as those of the first input where they are known. */
export function useUnit(spec: () => ParamSpec) {
  const form = useForm();
  const declared = computed(() => {
    const number = spec();
    return number.kind === "number" ? number.unit : undefined;
  });
  function first() {
    const sources = form.inputNames.value.flatMap((name) => form.sourceOf(name) ?? []);
    // A table whose CRS is not declared is taken to be in that of another input.
    return sources.find(({ path, crs }) => crs || !isTableFile(path)) ?? sources[0];
  }
  const { info } = useSourceInfo(() =>
    /(map|height) unit/.test(declared.value ?? "") ? first() : undefined,
  );
  return computed(() => {
    const { unit, raster } = info.value ?? {};
    // Heights in a raster that names no unit are taken to be in that of its map.
    const heightUnit = raster ? raster.units[0] || unit : info.value?.heightUnit;
    const named = (words: string, known?: string) =>
      known && known !== "map units" ? known : words;
    return declared.value
      ?.replace(/map units?/, (words) => named(words, unit))
      .replace(/height units?/, (words) => named(words, heightUnit));
  });
}
