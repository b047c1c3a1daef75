// One OpenLayers map, which mirrors a list of layers.
import { shiftKeyOnly } from "ol/events/condition.js";
import { defaults, Interaction, KeyboardPan } from "ol/interaction.js";
import OlMap from "ol/Map.js";
import type MapBrowserEvent from "ol/MapBrowserEvent.js";
import { computed, markRaw, onScopeDispose, ref, watch, watchEffect } from "vue";
import type { Look } from "../../app/graphics/map/look.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { useProject } from "../project/store.ts";
import { useSelection } from "../tables/selection.ts";
import { overlayLayer } from "./overlay.ts";
import { basemapLayer } from "./painting/basemap.ts";
import type { Painter } from "./painting/painter.ts";
import { useBasemap } from "./use-basemap.ts";
import { useMapView } from "./view.ts";

/** With Shift, the arrow keys move by so many pixels, to place a point by keyboard. */
const FINE_PAN = 8;

function mirrorLayers(map: OlMap, stack: () => ShownLayer[]): void {
  const [view, selection] = [useMapView(), useSelection()];
  const painters = new Map<ShownLayer, { painter: Painter; look?: Look; stretch: number }>();

  function drop(shown: ShownLayer): void {
    const { painter } = painters.get(shown)!;
    map.removeLayer(painter.layer);
    painter.dispose();
    painters.delete(shown);
  }

  let projection = view.view.getProjection();
  watchEffect(() => {
    const drawn = stack().filter(({ look }) => look);
    const { stretch } = view;
    const isTurned = projection !== (projection = view.view.getProjection());
    for (const [shown, entry] of painters) {
      if (isTurned || !drawn.includes(shown) || entry.stretch !== stretch) drop(shown);
    }
    drawn.forEach((shown, index) => {
      let entry = painters.get(shown);
      if (!entry) {
        const options = { pixelRatio: devicePixelRatio, stretch, fail: shown.fail };
        painters.set(shown, (entry = { painter: shown.kind.display!.painter(options), stretch }));
        map.addLayer(entry.painter.layer);
      }
      const { painter } = entry;
      if (entry.look !== shown.look) painter.show((entry.look = shown.look!));
      painter.select?.(
        selection.current?.layerId === shown.id ? selection.current.rows : undefined,
      );
      painter.layer.setZIndex(drawn.length - index);
      painter.layer.setOpacity(shown.layer.opacity);
    });
  });
  onScopeDispose(() => [...painters.keys()].forEach(drop));
}

/** @param handle sees each event after snapping and before panning, and ends it by giving false */
export function usePane(stack: () => ShownLayer[], handle: (event: MapBrowserEvent) => boolean) {
  const [store, view, basemap] = [useProject(), useMapView(), useBasemap()];
  const interactions = defaults({ altShiftDragRotate: false, pinchRotate: false });
  interactions.push(
    new KeyboardPan({ condition: shiftKeyOnly, pixelDelta: FINE_PAN, duration: 0 }),
  );
  interactions.push(new Interaction({ handleEvent: handle }));
  const map = markRaw(
    new OlMap({ controls: [], interactions, layers: [overlayLayer()], moveTolerance: 3 }),
  );

  watchEffect(() => map.setView(view.view));
  mirrorLayers(map, stack);
  watch(
    [() => basemap.address, () => store.opening],
    ([address], _before, onCleanup) => {
      if (!address) return;
      const layer = basemapLayer(address);
      map.addLayer(layer);
      onCleanup(() => map.removeLayer(layer)?.dispose());
    },
    { immediate: true },
  );

  const painting = ref(false);
  map.on("postrender", () => (painting.value = true));
  // A listener that gives false would keep the event from the others.
  map.on("rendercomplete", () => void (painting.value = false));
  view.maps.push(map);
  onScopeDispose(() => {
    view.maps.splice(view.maps.indexOf(map), 1);
    map.dispose();
  });

  const isReading = (shown: ShownLayer) => shown.pending || shown.progress !== undefined;
  return { map, busy: computed(() => painting.value || stack().some(isReading)) };
}
