import { useLocalStorage } from "@vueuse/core";
import { defineStore } from "pinia";
import { ref } from "vue";

export const useLayout = defineStore("layout", () => {
  /** In percent of the space that each shares with the map. */
  const sizes = useLocalStorage("thalweg.panels", { left: 26, right: 27, bottom: 40 });
  const bottomOpen = ref(false);
  const bottomTab = ref("result");

  function showBottom(tab: string): void {
    bottomTab.value = tab;
    bottomOpen.value = true;
  }

  return { sizes, bottomOpen, bottomTab, showBottom };
});
