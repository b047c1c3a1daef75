import { computed } from "vue";
import { traitsOf, type Crs, type Source } from "../../app/contract/data.ts";
import type { InputSpec } from "../../app/contract/param-spec.ts";
import type { Layer } from "../../app/contract/project.ts";
import { describeSource, useSourceInfo } from "../layers/source-info.ts";
import { useProject } from "../project/store.ts";
import type { Form } from "./form.ts";
import { takes } from "./inputs.ts";

/** Whether it is of the wanted geometry, or has no CRS where none is wanted, as far as that can be found. */
async function suits(spec: InputSpec, source: Source): Promise<boolean> {
  if (!takes(spec, source)) return false;
  if (spec.role === "unplaced") return !(await describeSource(source).catch(() => undefined))?.crs;
  if (!spec.geometry || !traitsOf(source).features) return true;
  const { geometry } = await describeSource(source).catch(() => ({ geometry: undefined }));
  return [undefined, "mixed", spec.geometry].includes(geometry);
}

export async function suitableLayers(spec: InputSpec, layers: Layer[]): Promise<Layer[]> {
  const suited = await Promise.all(layers.map(({ source }) => suits(spec, source)));
  return layers.filter((_, i) => suited[i]);
}

/** What is known of the input named by `of`, by default the first that is chosen. */
export function useInputInfo(form: Form, of: () => string | undefined) {
  const store = useProject();
  const name = computed(
    () => of() ?? form.inputNames.value.find((input) => form.sourceOf(input)) ?? "crs",
  );
  const { info, problem } = useSourceInfo(() => form.sourceOf(name.value));
  /** That in which places are given. `of` may also name a parameter that is itself a CRS. */
  const crs = computed((): Crs | null => {
    const given = form.tool.params[name.value]?.kind === "crs" && form.values.value[name.value];
    if (typeof given === "string") return given;
    return info.value ? info.value.crs : store.project.crs;
  });
  return { info, problem, crs };
}
