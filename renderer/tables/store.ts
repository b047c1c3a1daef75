// Which table the bottom panel shows.
import { defineStore } from "pinia";
import { computed, ref, watch } from "vue";
import { traitsOf } from "../../app/contract/data.ts";
import { useProject } from "../project/store.ts";
import { useLayout } from "../shell/layout.ts";
import { useSelection } from "./selection.ts";

export const useTables = defineStore("tables", () => {
  const store = useProject();
  const selection = useSelection();
  const layerId = ref<string>();
  const layers = computed(() =>
    store.project.layers.filter(({ source }) => traitsOf(source).hasTable),
  );
  const find = (wanted?: string) => layers.value.find(({ id }) => id === wanted);

  function open(id: string): void {
    layerId.value = id;
    useLayout().showBottom("table");
  }

  // The table follows the layer list, and a feature that is selected on the map.
  const follow = (id?: string) => find(id) && (layerId.value = id);
  watch(() => store.selectedId, follow, { immediate: true, flush: "sync" });
  watch(
    () => selection.current,
    (current) => follow(current?.layerId),
  );
  watch(
    () => store.opening,
    () => (selection.current = undefined),
  );

  return { layers, layer: computed(() => find(layerId.value) ?? layers.value.at(0)), open };
});
