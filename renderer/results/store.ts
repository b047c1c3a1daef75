// Which run the bottom panel shows.
import { defineStore } from "pinia";
import { computed, ref, watch } from "vue";
import { useProject } from "../project/store.ts";
import { useLayout } from "../shell/layout.ts";

export const useResults = defineStore("results", () => {
  const store = useProject();
  const layout = useLayout();
  const chosenId = ref<string>();
  /** The latest, unless the user has chosen another. */
  const run = computed(
    () => store.project.runs.find(({ id }) => id === chosenId.value) ?? store.project.runs.at(-1),
  );

  function show(runId: string, tab = "result"): void {
    chosenId.value = runId;
    layout.showBottom(tab);
  }

  /** The run whose name is being typed in the history. */
  const renaming = ref<string>();

  function startRenaming(runId: string): void {
    show(runId, "history");
    renaming.value = runId;
  }

  // A project opens with its latest answer.
  watch(
    () => store.opening,
    () => {
      chosenId.value = undefined;
      layout.bottomTab = "result";
      layout.bottomOpen = run.value !== undefined;
    },
    { immediate: true },
  );

  return { run, renaming, show, startRenaming };
});
