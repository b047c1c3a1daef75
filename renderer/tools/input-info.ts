import { computed } from "vue";
import type { Crs } from "../../app/contract/data.ts";
import { useSourceInfo } from "../layers/source-info.ts";
import { useProject } from "../project/store.ts";
import type { Form } from "./form.ts";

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
