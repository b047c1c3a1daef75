import { useLocalStorage } from "@vueuse/core";
import { defineStore } from "pinia";
import { computed, ref } from "vue";
import { traitsOf } from "../../app/contract/data.ts";
import { useMap } from "../map/store.ts";
import { useProject } from "../project/store.ts";

export const useLayout = defineStore("layout", () => {
  const [store, map] = [useProject(), useMap()];
  /** In percent of the space that each shares with the map. */
  const sizes = useLocalStorage(
    "thalweg.panels",
    { left: 26, right: 27, bottom: 40, bottomAlone: 72 },
    { mergeDefaults: true },
  );
  /** Where the map has nothing to show, the bottom panel takes most of its room. */
  const sizeKey = computed(() => {
    const hasLayers = store.project.layers.some(({ source }) => !traitsOf(source).listedOnly);
    return hasLayers || map.drawing || map.picking || map.basemapOn ? "bottom" : "bottomAlone";
  });
  const bottomSize = computed({
    get: () => sizes.value[sizeKey.value],
    set: (size) => (sizes.value[sizeKey.value] = size),
  });
  const bottomOpen = ref(false);
  const bottomTab = ref("result");

  function showBottom(tab: string): void {
    bottomTab.value = tab;
    bottomOpen.value = true;
  }

  return { sizes, bottomSize, bottomOpen, bottomTab, showBottom };
});
