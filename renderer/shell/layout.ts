import { useLocalStorage } from "@vueuse/core";
import { defineStore } from "pinia";
import { computed, ref } from "vue";

export const useLayout = defineStore("layout", () => {
  /** In percent of the space that each shares with the map. */
  const sizes = useLocalStorage(
    "thalweg.panels",
    { left: 26, right: 27, bottom: 40, bottomAlone: 72 },
    { mergeDefaults: true },
  );
  /** Where the map has nothing to show, the bottom panel takes most of its room. */
  const mapIsEmpty = ref(false);
  const bottomSize = computed({
    get: () => sizes.value[mapIsEmpty.value ? "bottomAlone" : "bottom"],
    set: (size) => (sizes.value[mapIsEmpty.value ? "bottomAlone" : "bottom"] = size),
  });
  const bottomOpen = ref(false);
  const bottomTab = ref("result");

  function showBottom(tab: string): void {
    bottomTab.value = tab;
    bottomOpen.value = true;
  }

  return { sizes, mapIsEmpty, bottomSize, bottomOpen, bottomTab, showBottom };
});
