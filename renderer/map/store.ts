// What the rest of the window can ask of the map.
import { defineStore } from "pinia";
import { shallowRef } from "vue";

export const useMap = defineStore("map", () => {
  const zoomRequest = shallowRef<{ layerId: string }>();
  return { zoomRequest, zoomToLayer: (layerId: string) => void (zoomRequest.value = { layerId }) };
});
