// The chosen rows of one layer, shared by its table, the map and charts. A row is a position from 0.
import { defineStore } from "pinia";
import { shallowRef } from "vue";

export interface Selection {
  layerId: string;
  rows: number[];
  /** Where the user made it, so that the other views know to bring it into sight. */
  from: "map" | "table" | "chart";
}

export const useSelection = defineStore("selection", () => ({ current: shallowRef<Selection>() }));
