// Which table the bottom panel shows.
import { defineStore } from "pinia";
import { computed, ref } from "vue";
import { useProject } from "../project/store.ts";
import { useLayout } from "../shell/layout.ts";

export const useTables = defineStore("tables", () => {
  const store = useProject();
  const layerId = ref<string>();

  function open(id: string): void {
    layerId.value = id;
    useLayout().showBottom("table");
  }

  return {
    layer: computed(() => store.project.layers.find(({ id }) => id === layerId.value)),
    layerId,
    open,
  };
});
