<script setup lang="ts">
import { Map as MapIcon } from "@lucide/vue";
import { useLocalStorage } from "@vueuse/core";
import { computed, defineAsyncComponent, ref } from "vue";
import FigureEditor from "../figures/FigureEditor.vue";
import { useLayers } from "../layers/store.ts";
import EmptyHint from "../shell/EmptyHint.vue";
import BasemapWindow from "./BasemapWindow.vue";
import ComparedLayer from "./ComparedLayer.vue";
import NewDrawing from "./drawing/NewDrawing.vue";
import MapCrsWindow from "./MapCrsWindow.vue";
import MapLegend from "./MapLegend.vue";
import MapPane from "./MapPane.vue";
import MapToolbar from "./MapToolbar.vue";
import { useNavigation } from "./navigation.ts";
import { creditFor } from "./painting/basemap.ts";
import "./overlays.css";
import StatusBar from "./StatusBar.vue";
import { useMap } from "./store.ts";
import SwipeHandle from "./SwipeHandle.vue";
import TimeBar from "./TimeBar.vue";
import { useIdentify } from "./tools/identify.ts";
import IdentifyCard from "./tools/IdentifyCard.vue";
import MeasureBar from "./tools/MeasureBar.vue";
import PickBar from "./tools/PickBar.vue";
import { useSketchOverlay } from "./tools/sketch.ts";
import { activeTrace } from "./tools/trace.ts";
import { useBasemap } from "./use-basemap.ts";
import { useMapView } from "./view.ts";

const SectionDock = defineAsyncComponent(() => import("../scene/SectionDock.vue"));
const DrawingEditor = defineAsyncComponent(() => import("./drawing/DrawingEditor.vue"));
const ProfileDock = defineAsyncComponent(() => import("./tools/ProfileDock.vue"));
const SeriesDock = defineAsyncComponent(() => import("./tools/SeriesDock.vue"));

const [layers, map, view, basemap] = [useLayers(), useMap(), useMapView(), useBasemap()];
const identify = useIdentify();
useNavigation();
useSketchOverlay();

const legend = useLocalStorage("thalweg.legend", true);
const isMarking = computed(() => !!activeTrace.value || !!map.drawing);
const swipe = computed(() => view.compared && map.comparison?.mode === "swipe");
/** In percent from the left. */
const divide = ref(50);
const isEmpty = computed(
  () =>
    layers.onMap.length === 0 && !view.surface && !map.drawing && !map.picking && !basemap.address,
);
const hint = computed(() =>
  layers.all.some(({ kind }) => kind.ownView)
    ? "Select a surface in the list to see it."
    : "The map is empty. Add a raster, a vector file or a table of points.",
);
</script>

<template>
  <section class="panel map-panel" aria-label="Map">
    <MapToolbar v-model:legend="legend" />
    <div class="panes" :class="{ swipe, pair: view.compared, surface: view.surface }">
      <MapPane
        v-for="(stack, side) in view.panes"
        :key="side"
        :class="side ? 'right' : 'left'"
        :style="{ clipPath: swipe && side ? `inset(0 0 0 ${divide}%)` : undefined }"
        :stack="stack"
        :label="view.compared ? `${side ? 'Right' : 'Left'} map` : 'Map view'"
      >
        <MapLegend v-if="legend" class="legend" :stack="stack" :faded="isMarking" />
        <ComparedLayer v-if="view.compared" :side="side ? 'right' : 'left'" />
      </MapPane>
      <SwipeHandle v-if="swipe" v-model="divide" />
      <EmptyHint v-if="isEmpty" class="empty" :icon="MapIcon" :text="hint" />
      <small v-if="basemap.address" class="credit">{{ creditFor(basemap.address) }}</small>
      <IdentifyCard />
      <PickBar v-if="map.picking" :key="map.picking.shape" :request="map.picking" />
      <MeasureBar
        v-else-if="map.tool === 'distance' || map.tool === 'area'"
        :key="map.tool"
        :closed="map.tool === 'area'"
      />
    </div>
    <TimeBar />
    <DrawingEditor v-if="map.drawing" :request="map.drawing" />
    <ProfileDock v-else-if="map.tool === 'profile'" />
    <SectionDock v-else-if="map.tool === 'section'" />
    <SeriesDock v-else-if="identify.series" v-bind="identify.series" />
    <StatusBar :is-empty />
    <MapCrsWindow />
    <BasemapWindow />
    <NewDrawing />
    <FigureEditor />
  </section>
</template>

<style scoped>
.panes {
  position: relative;
  display: grid;
  flex: 1;
  grid-auto-columns: 1fr;
  grid-auto-flow: column;
  gap: 2px;
  min-height: 0;
  background: var(--line);
}
.swipe > :is(.left, .right) {
  grid-area: 1 / 1;
}
.swipe .left .legend {
  right: auto;
  left: 8px;
}
.surface .legend {
  right: 22px;
  bottom: 46px;
}
/* Alone, a surface has its legend beside its axes. */
.surface:not(.pair) .left:has(.legend) {
  overflow: visible;
  margin-right: 170px;
  box-shadow: 170px 0 var(--surface);
}
.surface:not(.pair) .legend {
  inset: 6px -164px auto auto;
  max-height: 95%;
  box-shadow: none;
}
.empty {
  position: absolute;
  inset: 0;
  pointer-events: none;
}
.credit {
  position: absolute;
  bottom: 0;
  left: 0;
  padding: 0 6px;
  background: var(--surface);
  opacity: 0.85;
}
.pair :deep(.map-prompt) {
  top: 44px;
}
.map-panel :deep(.map-dock) {
  flex: none;
  border-top: 1px solid var(--line);
}
</style>
