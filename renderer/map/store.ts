// What the rest of the window can ask of the map.
import { defineStore } from "pinia";
import { ref, shallowRef, watch } from "vue";
import type { Crs, Point } from "../../app/contract/data.ts";
import type { Layer } from "../../app/contract/project.ts";
import type { Glance } from "../../app/contract/tool.ts";
import { useProject } from "../project/store.ts";

export type PickShape = "point" | "points" | "line" | "polygon" | "extent";
export type DrawnGeometry = "point" | "line" | "polygon";

/** What a click does while nothing is being picked or drawn. */
export type MapTool = "identify" | "distance" | "area" | "profile" | "section";

export interface MapClick {
  layerId: string;
  /** In that layer's CRS. */
  point: Point;
  /** Of the feature that was hit, from 0. */
  row?: number;
}

export interface PickRequest {
  shape: PickShape;
  crs: Crs | null;
  answer(points?: Point[]): void;
}

export interface DrawRequest {
  geometry: DrawnGeometry;
  name: string;
  /** The layer to edit, or to edit a copy of, in place of a new one. */
  layerId?: string;
  answer(layer?: Layer): void;
}

/** Two layers to compare: as linked maps, or on one map with a divider to drag. */
export interface Comparison {
  mode: "sideBySide" | "swipe";
  left: string;
  right: string;
}

export const useMap = defineStore("map", () => {
  const zoomRequest = shallowRef<{ layerId: string }>();
  const picking = shallowRef<PickRequest>();
  const drawing = shallowRef<DrawRequest>();
  const comparison = shallowRef<Comparison>();
  /** Set it to draw lines and points over the map, and clear it to take them away. */
  const sketch = shallowRef<Glance["sketch"]>();
  /** A click on the topmost layer with data there. One whose output has `inspect` goes first. */
  const lastClick = shallowRef<MapClick>();
  const basemapOn = ref(false);
  const tool = ref<MapTool>("identify");

  /**
   * Lets the user mark a shape on the map. Gives its points in `crs`, or undefined if they gave up:
   * one for `point`, the lower left and upper right corners for `extent`, and a polygon's ring
   * without its closing point.
   */
  function pick(shape: PickShape, crs: Crs | null): Promise<Point[] | undefined> {
    cancelPick();
    return new Promise((resolve) => {
      const request: PickRequest = {
        shape,
        crs,
        answer(points) {
          if (picking.value === request) picking.value = undefined;
          resolve(points);
        },
      };
      picking.value = request;
    });
  }

  function cancelPick(): void {
    picking.value?.answer();
  }

  function draw(wanted: Omit<DrawRequest, "answer">): Promise<Layer | undefined> {
    if (drawing.value)
      throw new Error("Save or discard the drawing that is open on the map first.");
    cancelPick();
    comparison.value = undefined;
    tool.value = "identify";
    return new Promise((resolve) => {
      const answer = (layer?: Layer) => {
        drawing.value = undefined;
        resolve(layer);
      };
      drawing.value = { ...wanted, answer };
    });
  }

  watch(
    () => useProject().opening,
    () => {
      cancelPick();
      drawing.value?.answer();
      comparison.value = sketch.value = lastClick.value = zoomRequest.value = undefined;
      basemapOn.value = false;
      tool.value = "identify";
    },
    { flush: "sync" },
  );

  return {
    zoomRequest,
    picking,
    drawing,
    comparison,
    sketch,
    lastClick,
    basemapOn,
    tool,
    zoomToLayer: (layerId: string) => void (zoomRequest.value = { layerId }),
    pick,
    cancelPick,
    /** Lets the user draw a new layer. Gives it once it is saved, or undefined if it is not. */
    drawLayer: (geometry: DrawnGeometry, name = `Drawn ${geometry}s`) => draw({ geometry, name }),
    editLayer: ({ id, name, drawn }: Layer, geometry: DrawnGeometry) =>
      draw({ geometry, name: drawn ? name : `${name}, edited`, layerId: id }),
    sideBySide: (left: string, right: string) =>
      void (comparison.value = { mode: "sideBySide", left, right }),
  };
});
