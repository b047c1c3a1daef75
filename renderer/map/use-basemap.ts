import { defineStore } from "pinia";
import { computed } from "vue";
import { useAnswer } from "../platform/answer.ts";
import { useProject } from "../project/store.ts";
import { tieToEarth } from "./painting/basemap.ts";
import { useMap } from "./store.ts";
import { useMapView } from "./view.ts";

export const useBasemap = defineStore("basemap", () => {
  const [store, map, view] = [useProject(), useMap(), useMapView()];
  const { value: tied, problem } = useAnswer(
    () => (map.basemapOn && view.crs && store.view?.crs === view.crs ? view.crs : undefined),
    async (crs) => {
      await tieToEarth(crs, view.place.centre);
      return crs;
    },
  );
  return {
    problem,
    /** Of the tiles, while the basemap is switched on and the map has a place on the Earth. */
    address: computed(() =>
      map.basemapOn && tied.value === view.crs ? store.project.basemap : undefined,
    ),
  };
});
