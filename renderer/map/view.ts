// Where the map looks, and at what: the layers on the geographic map, or one surface on its own axes.
import { defineStore } from "pinia";
import type OlMap from "ol/Map.js";
import View from "ol/View.js";
import { computed, markRaw, ref, shallowReactive, shallowRef, watch } from "vue";
import type { Crs, Extent, Point } from "../../app/contract/data.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { useLayers } from "../layers/store.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";
import { useProject } from "../project/store.ts";
import { projectionOf } from "./painting/basemap.ts";
import { useMap } from "./store.ts";

/** A place to look at, in the coordinates of the OpenLayers view. */
export interface Place {
  centre: Point;
  resolution: number;
}

export function newView(crs: Crs | null, { centre, resolution }: Place): View {
  const limits = { minResolution: 1e-11, maxResolution: 1e7, multiWorld: true };
  const projection = projectionOf(crs);
  return new View({ ...limits, projection, center: centre, resolution, enableRotation: false });
}

export function extentAt({ centre: [x, y], resolution }: Place, [width, height]: Point): Extent {
  const [across, up] = [(width * resolution) / 2, (height * resolution) / 2];
  return [x - across, y - up, x + across, y + up];
}

/** The closest look that holds all of an extent. */
export function placeOf([west, south, east, north]: Extent, [width, height]: Point): Place {
  return {
    centre: [(west + east) / 2, (south + north) / 2],
    resolution: Math.max((east - west) / width, (north - south) / height),
  };
}

const NOWHERE: Place = { centre: [0, 0], resolution: 1 };

export const useMapView = defineStore("mapView", () => {
  const [store, layers, map] = [useProject(), useLayers(), useMap()];
  const view = shallowRef(markRaw(newView(null, NOWHERE)));
  /** Follows `view` at every frame. */
  const place = shallowRef(NOWHERE);
  /** Of one pane, in pixels. */
  const size = shallowRef<Point>([600, 400]);
  const maps = shallowReactive<OlMap[]>([]);

  const surfaceId = ref<string>();
  watch(
    [() => layers.selected, () => map.drawing],
    ([selected]) => {
      if (map.drawing || !selected?.kind.display) return;
      surfaceId.value = selected.kind.ownView ? selected.id : undefined;
    },
    { immediate: true },
  );
  const compared = computed(() => {
    const pair = [map.comparison?.left, map.comparison?.right].map(layers.find);
    const [left, right] = pair;
    const isPair =
      left?.kind.display && right?.kind.display && left.kind.ownView === right.kind.ownView;
    return isPair ? (pair as ShownLayer[]) : undefined;
  });
  /** The layer whose own axes are shown, in place of the geographic map. */
  const surface = computed(() => {
    const leading = compared.value?.[0] ?? layers.find(surfaceId.value);
    return leading?.kind.ownView ? leading : undefined;
  });

  /** A surface with those that its run puts over and under it, such as a mask of outliers. */
  function stackOfSurface(own: ShownLayer): ShownLayer[] {
    const run = store.project.runs.find(({ id }) => id === own.layer.origin?.run);
    const context = (where: string) =>
      layers.all.filter(
        ({ layer, kind }) =>
          kind.ownView &&
          run?.context.some(
            ({ place, source }) => place === where && source.path === layer.source.path,
          ),
      );
    return [...new Set([...context("above"), own, ...context("below")])];
  }

  /** The layers of each pane, the top one first. */
  const panes = computed((): ShownLayer[][] => {
    const pair = compared.value;
    if (surface.value) return pair?.map((one) => [one]) ?? [stackOfSurface(surface.value)];
    if (!pair) return [layers.onMap.filter(({ visible }) => visible)];
    const isOverlay = (other: ShownLayer) =>
      other.visible && other.kind.covers !== "all" && !pair.includes(other);
    return pair.map((own) => layers.onMap.filter((other) => other === own || isOverlay(other)));
  });
  const inSight = computed(() => [...new Set(panes.value.flat())]);
  watch(inSight, (now) => (layers.inOwnView = surface.value ? now.map(({ id }) => id) : []), {
    immediate: true,
  });

  /** That of every position which the map's tools give and take. */
  const crs = computed(() => (surface.value ? null : (layers.crs ?? null)));
  const stretched = ref(false);
  const stretch = computed(() => {
    const extent = stretched.value && !map.drawing && surface.value?.info?.extent;
    return extent ? (0.7 * (extent[2] - extent[0])) / (extent[3] - extent[1]) : 1;
  });

  const { value: ground } = useAnswer(
    () => ({ crs: crs.value, point: place.value.centre }),
    api.map.ground,
    150,
  );

  watch(
    view,
    (current, _before, onCleanup) => {
      const follow = () => {
        place.value = {
          centre: current.getCenter() as Point,
          resolution: current.getResolution()!,
        };
      };
      follow();
      current.on("propertychange", follow);
      onCleanup(() => current.un("propertychange", follow));
    },
    { immediate: true, flush: "sync" },
  );

  return {
    view,
    place,
    size,
    maps,
    surface,
    compared,
    panes,
    inSight,
    crs,
    ground,
    stretched,
    stretch,
    /** The symbol of the unit of positions. */
    unit: computed(() => surface.value?.info?.unit ?? ground.value?.unit ?? ""),
    extent: computed(() => extentAt(place.value, size.value)),
    /** From the view's coordinates to true ones, and back. They differ while a surface is stretched. */
    toData: ([x, y]: number[]): Point => [x, y / stretch.value],
    toView: ([x, y]: number[]): Point => [x, y * stretch.value],
    /** Of the first pane, which takes the keyboard. */
    element: () => maps[0].getTargetElement()!,
    /** Starts afresh at a place, in the present CRS. */
    reset: (at = NOWHERE) => void (view.value = markRaw(newView(crs.value, at))),
  };
});
