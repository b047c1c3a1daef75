// An erosion model's ini with a dialog's changes to it, and saving the two as one.
import { computed, watch } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { baseName, folderOf, isSamePath } from "../../../app/common/paths.ts";
import { sameJson, withEntry } from "../../../app/common/form-values.ts";
import type { IniForm } from "../../../app/modules/erosion/shared/ini-form.ts";
import { isRecord } from "../../../app/common/json.ts";
import type { Params } from "../../../app/contract/param-spec.ts";
import { api } from "../../platform/api.ts";
import { chooseFiles, writeFile } from "../../platform/files.ts";
import { useProject } from "../../project/store.ts";
import { showDone } from "../../shell/notices.ts";
import { useForm } from "../../tools/form.ts";
import { previewData } from "../../tools/editors/typed-data.ts";
import { changeProblem, tidyChanges } from "./ini-changes.ts";

/** For a tool with the parameters `ini`, `set` and `compatibility`, whose preview is an `IniForm`. */
export function useIniDraft() {
  const form = useForm();
  const store = useProject();
  const ini = computed(() => {
    const shown = previewData<IniForm>(form.preview.value);
    return shown?.path === form.pathOf("ini") ? shown : undefined;
  });
  const changes = computed(() => (isRecord(form.values.value.set) ? form.values.value.set : {}));

  // Changes that come from a command or a saved run may have any spelling and type.
  let typedHere: Params = {};
  const setChanges = (next: Params) => form.set("set", (typedHere = next));
  watch(
    ini,
    (shown) => {
      const isForeign =
        sameJson(shown?.given, changes.value) && !sameJson(typedHere, changes.value);
      if (shown && isForeign && !sameJson(shown.changes, shown.given))
        setChanges(tidyChanges(shown));
    },
    { immediate: true },
  );

  const problem = computed(() => ini.value && changeProblem(ini.value.groups, changes.value));
  watch([problem, changes], () => ini.value && form.flag("set", problem.value), {
    immediate: true,
  });

  function valueOf(key: string): Json | undefined {
    const value = changes.value[key] ?? ini.value?.saved[key];
    return value === "" ? undefined : value;
  }

  function put(key: string, value: Json | undefined): void {
    const isAsSaved = sameJson(value, ini.value?.saved[key]);
    setChanges(withEntry(changes.value, key, isAsSaved ? undefined : (value ?? "")));
  }

  const look = (params: Params) => api.tool.preview(form.call(params));

  async function saveTo(path: string): Promise<void> {
    const { path: before, inputDirectory } = ini.value!;
    // The file names start from the input directory, which a copy elsewhere must still find.
    const moved: Params = isSamePath(folderOf(path), folderOf(before))
      ? {}
      : { "input directory": inputDirectory };
    const edited = await look({ ...form.params.value, set: { ...changes.value, ...moved } });
    await writeFile(path, previewData<IniForm>(edited)!.text);
    form.preview.value = await look({ ini: path });
    form.set("ini", path);
    setChanges({});
    showDone(`Saved ${baseName(path)}.`);
  }

  async function chooseIni(title: string): Promise<string | undefined> {
    const now = ini.value && !isResult.value ? ini.value.path : undefined;
    const place = now ? { folder: folderOf(now), name: baseName(now) } : { name: "model.ini" };
    return (await chooseFiles({ title, mode: "save", extensions: ["ini"], ...place }))[0];
  }

  /** A run's files are never changed, since its history and every undo rely on them. */
  const isResult = computed(() =>
    store.project.runs.some(({ outputs }) =>
      Object.values(outputs).some(({ path }) => isSamePath(path, ini.value?.path)),
    ),
  );

  return {
    ini,
    changes,
    isResult,
    problem,
    valueOf,
    put,
    discard: () => setChanges({}),
    save: () => saveTo(ini.value!.path),
    async saveAs() {
      const path = await chooseIni("Save the model as");
      if (path) await saveTo(path);
    },
    /** The tool proposes the starting values for an ini that has no keys. */
    async begin() {
      const path = await chooseIni("Start a new model");
      if (!path) return;
      await writeFile(path, "; A WaTEM/SEDEM model, begun in Thalweg.\n");
      form.load({ ini: path });
    },
  };
}

export type IniDraft = ReturnType<typeof useIniDraft>;
