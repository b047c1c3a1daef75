<script setup lang="ts">
import { ChartSpline, Columns2, Earth, ImageDown, LandPlot, List, Maximize } from "@lucide/vue";
import { MousePointerClick, Ruler, SquareSplitHorizontal, StretchVertical } from "@lucide/vue";
import { Box, ChartScatter, ZoomIn, ZoomOut } from "@lucide/vue";
import { computed } from "vue";
import { useLayers } from "../layers/store.ts";
import { useProject } from "../project/store.ts";
import { isEnabled, runCommand } from "../shell/commands.ts";
import IconButton from "../shell/IconButton.vue";
import { useMap, type Comparison, type MapTool } from "./store.ts";
import { useMapView } from "./view.ts";

const legend = defineModel<boolean>("legend");
const [store, layers, map, view] = [useProject(), useLayers(), useMap(), useMapView()];

const TOOLS = [
  { tool: "identify", icon: MousePointerClick, label: "Identify" },
  { tool: "distance", icon: Ruler, label: "Measure a distance" },
  { tool: "area", icon: LandPlot, label: "Measure an area" },
  { tool: "profile", icon: ChartSpline, label: "Profile along a line" },
] as const;
const COMPARISONS = [
  { mode: "swipe", icon: SquareSplitHorizontal, label: "Swipe between two layers" },
  { mode: "sideBySide", icon: Columns2, label: "Two maps side by side" },
] as const;

/** The selected layer, and the one that is most like it: of its own kind, and best switched on. */
const pair = computed(() => {
  const fitting = layers.all.filter(({ kind }) => kind.display && !kind.ownView === !view.surface);
  const left = fitting.find(({ id }) => id === store.selectedId) ?? fitting[0];
  const others = fitting.filter((other) => other !== left);
  const alike = others.filter(({ kind }) => kind === left.kind);
  const right = alike.find(({ visible }) => visible) ?? alike[0] ?? others[0];
  return right && { left: left.id, right: right.id };
});

function compare(mode: Comparison["mode"]): void {
  const current = view.compared && map.comparison;
  map.comparison = current?.mode === mode ? undefined : { ...(current ?? pair.value), mode };
}

function use(tool: MapTool): void {
  map.cancelPick();
  map.tool = map.tool === tool ? "identify" : tool;
  view.element().focus();
}

const zoom = (factor: number) =>
  view.view.animate({ resolution: view.place.resolution * factor, duration: 150 });
</script>

<template>
  <header class="panel-head map-toolbar" role="toolbar" aria-label="Map tools">
    <IconButton :icon="ZoomIn" label="Zoom in" @click="zoom(0.5)" />
    <IconButton :icon="ZoomOut" label="Zoom out" @click="zoom(2)" />
    <IconButton :icon="Maximize" label="Zoom to all layers" @click="runCommand('zoomToAll')" />
    <hr />
    <IconButton
      v-for="{ tool, icon, label } in TOOLS"
      :key="tool"
      :icon
      :label
      :active="map.tool === tool && !map.drawing"
      :disabled="
        !!map.drawing ||
        (tool === 'profile' &&
          !view.inSight.some(({ kind }) => kind.cells ?? kind.display?.section))
      "
      @click="use(tool)"
    />
    <IconButton
      v-if="view.inSight.some(({ kind }) => kind.points)"
      :icon="ChartScatter"
      label="Cross-section of a cloud"
      :active="map.tool === 'section' && !map.drawing"
      :disabled="!!map.drawing"
      @click="use('section')"
    />
    <hr />
    <IconButton
      v-for="{ mode, icon, label } in COMPARISONS"
      :key="mode"
      :icon
      :label
      :active="!!view.compared && map.comparison?.mode === mode"
      :disabled="!pair || !!map.drawing"
      @click="compare(mode)"
    />
    <IconButton
      :icon="Box"
      label="3D view"
      :disabled="!isEnabled('view3d')"
      @click="runCommand('view3d')"
    />
    <span class="grow" />
    <IconButton :icon="List" label="Legend on the map" :active="legend" @click="legend = !legend" />
    <IconButton
      v-if="view.surface"
      :icon="StretchVertical"
      label="Stretch the surface to fill the view"
      :active="view.stretched"
      @click="view.stretched = !view.stretched"
    />
    <IconButton
      v-else
      :icon="Earth"
      label="Basemap"
      :active="map.basemapOn"
      @click="map.basemapOn ? (map.basemapOn = false) : runCommand('basemap')"
    />
    <IconButton
      :icon="ImageDown"
      label="Export the map"
      :disabled="!isEnabled('exportMap')"
      @click="runCommand('exportMap')"
    />
  </header>
</template>

<style scoped>
hr {
  height: 18px;
  margin: 0 4px;
  border: 0;
  border-left: 1px solid var(--line);
}
</style>
