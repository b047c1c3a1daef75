<script setup lang="ts">
import { NButton, NCheckbox, NSelect } from "naive-ui";
import { computed } from "vue";
import { toFigureLayer } from "../../app/common/figures.ts";
import { sharedSteps, timeText } from "../../app/common/mesh-times.ts";
import type { Extent } from "../../app/contract/data.ts";
import type { MapPanel } from "../../app/contract/figure.ts";
import { useLayers } from "../layers/store.ts";
import ChoiceField from "../layers/style/ChoiceField.vue";
import StyleField from "../layers/style/StyleField.vue";
import { useMap } from "../map/store.ts";
import { useMapView } from "../map/view.ts";
import { layerKey, placeInView } from "./from-view.ts";
import { useFigures } from "./store.ts";

const { panel, index } = defineProps<{ panel: MapPanel; index: number }>();
const [figures, layers, map, view] = [useFigures(), useLayers(), useMap(), useMapView()];

/** In the order of the layer list. Those that have left it come last. */
const choices = computed(() => {
  const listed = layers.all
    .filter(({ kind }) => kind.display && !kind.ownView === !panel.axes)
    .map(({ layer }) => toFigureLayer(layer));
  const keyed = [...listed, ...panel.layers].map((layer) => ({ layer, value: layerKey(layer) }));
  return keyed.filter(({ value }, i) => keyed.findIndex((each) => each.value === value) === i);
});

const times = computed(() => {
  const meshes = panel.layers.flatMap(({ id }) => layers.find(id)?.info?.mesh ?? []);
  const steps = sharedSteps(meshes);
  const all = panel.time && steps.length > 0 ? new Set([...steps, panel.time]) : steps;
  return [...all].map((value) => ({ value, label: timeText(value) }));
});

const switches = computed(() => {
  const maps = figures.figure!.panels.filter(({ kind }) => kind === "map");
  const all = [
    ["scaleBar", "Scale bar", !panel.axes],
    ["northArrow", "North arrow", !panel.axes],
    ["ticks", "Coordinates", !panel.axes],
    ["locator", "Locator inset", !panel.zoomWindow],
    ["sharedScale", "Shared colours", maps.length > 1],
  ] as const;
  return all.filter(([, , applies]) => applies);
});

/** The map can give a place only to a panel of its own kind. */
const isLikeMap = computed(() => figures.hasView && !view.surface === !panel.axes);

function chooseLayers(keys: string[]): void {
  const chosen = choices.value.filter(({ value }) => keys.includes(value));
  figures.changePanel(index, { layers: chosen.map(({ layer }) => layer) });
}

/** Panels that share an extent all take it. */
function takeView(): void {
  const { panels, sharedExtent } = figures.figure!;
  const place = placeInView();
  figures.change({
    panels: panels.map((each, i) => {
      if (each.kind !== "map") return each;
      const shares = sharedExtent && each.crs === panel.crs && !each.axes === !panel.axes;
      const zoomWindow = each.crs === place.crs ? each.zoomWindow : undefined;
      return i === index || shares ? { ...each, ...place, zoomWindow } : each;
    }),
  });
}

async function chooseZoomWindow(wanted: boolean): Promise<void> {
  if (!wanted) return figures.changePanel(index, { zoomWindow: undefined });
  figures.open = false;
  const corners = await map.pick("extent", panel.crs);
  if (corners) figures.changePanel(index, { zoomWindow: corners.flat() as Extent });
  figures.open = true;
}
</script>

<template>
  <StyleField label="Layers">
    <NSelect
      size="small"
      multiple
      :value="panel.layers.map(layerKey)"
      :options="choices.map(({ layer, value }) => ({ label: layer.name, value }))"
      :consistent-menu-width="false"
      :node-props="() => ({ role: 'option' })"
      placeholder="None"
      @update:value="chooseLayers"
    />
  </StyleField>
  <ChoiceField
    v-if="times.length > 1"
    label="Time"
    :value="panel.time ?? times.at(-1)!.value"
    :options="times"
    @change="figures.changePanel(index, { time: $event })"
  />
  <div class="switches">
    <NCheckbox
      v-for="[key, label] in switches"
      :key
      :checked="!!panel[key]"
      @update:checked="figures.changePanel(index, { [key]: $event })"
    >
      {{ label }}
    </NCheckbox>
    <NCheckbox
      :checked="!!panel.zoomWindow"
      :disabled="!isLikeMap && !panel.zoomWindow"
      @update:checked="chooseZoomWindow"
    >
      Zoom window…
    </NCheckbox>
  </div>
  <NButton size="small" :disabled="!isLikeMap" @click="takeView">Take the map’s extent</NButton>
</template>

<style scoped>
.switches {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 4px;
}
.n-select {
  min-width: 0;
}
</style>
