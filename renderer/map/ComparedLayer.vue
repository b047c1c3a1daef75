<script setup lang="ts">
// Chooses the layer of one side of a comparison.
import { NSelect } from "naive-ui";
import { computed } from "vue";
import { useLayers } from "../layers/store.ts";
import { useMap } from "./store.ts";
import { useMapView } from "./view.ts";

defineProps<{ side: "left" | "right" }>();
const [layers, map, view] = [useLayers(), useMap(), useMapView()];
const options = computed(() =>
  layers.all
    .filter(({ kind }) => kind.display && !kind.ownView === !view.surface)
    .map(({ id, layer }) => ({ value: id, label: layer.name })),
);
</script>

<template>
  <div class="map-card" :style="{ [side]: view.surface && side === 'left' ? '72px' : '8px' }">
    <NSelect
      size="small"
      :aria-label="`Layer on the ${side}`"
      :value="map.comparison?.[side]"
      :options
      :consistent-menu-width="false"
      :node-props="() => ({ role: 'option' })"
      @update:value="map.comparison = { ...map.comparison!, [side]: $event }"
    />
  </div>
</template>

<style scoped>
div.map-card.map-card {
  top: 8px;
  width: min(190px, 70%);
  padding: 0;
}
</style>
