<script setup lang="ts">
// A chart under the map, of a line that is being drawn on it. The slot holds its controls.
import { X } from "@lucide/vue";
import type { Chart } from "../../app/contract/chart.ts";
import ChartView from "../charts/ChartView.vue";
import IconButton from "../shell/IconButton.vue";

defineProps<{
  chart?: Chart;
  waiting: boolean;
  problem?: string;
  hint: string;
  closeLabel: string;
}>();
defineEmits<{ close: [] }>();
</script>

<template>
  <section class="map-dock" :aria-busy="waiting">
    <ChartView v-if="chart" class="chart" :chart :outdated="waiting" />
    <p v-else :class="problem ? 'problem' : 'muted'">{{ problem ?? hint }}</p>
    <slot />
    <IconButton class="close" :icon="X" :label="closeLabel" @click="$emit('close')" />
  </section>
</template>

<style scoped>
/* Its height never changes, or the map would shift under a line that is being drawn. */
section {
  position: relative;
  display: grid;
  height: var(--dock-height, min(190px, 45%));
  padding: 2px 36px 0 12px;
}
.chart.chart {
  min-height: 0;
}
p {
  place-self: center;
}
.close {
  position: absolute;
  top: 2px;
  right: 6px;
}
</style>
