<script setup lang="ts">
// A chart with its title, and buttons to save and enlarge it. Give it a height.
import { Download, Maximize2, X } from "@lucide/vue";
import { NModal } from "naive-ui";
import { ref } from "vue";
import type { Chart } from "../../app/contract/chart.ts";
import IconButton from "../shell/IconButton.vue";
import MenuButton from "../shell/MenuButton.vue";
import ChartCanvas from "./ChartCanvas.vue";
import { CHART_FORMATS, saveChart, type ChartPick } from "./charts.ts";

const props = defineProps<{
  chart: Chart;
  selectedRows?: number[];
  /** Its successor is on its way, so it must not be saved. */
  outdated?: boolean;
}>();
const emit = defineEmits<{ pick: [ChartPick] }>();

const enlarged = ref(false);
const exports = Object.entries(CHART_FORMATS).map(([format, { label }]) => ({
  label,
  run: () => saveChart(props.chart, format as keyof typeof CHART_FORMATS),
}));
</script>

<template>
  <figure class="chart-view" :aria-label="chart.title">
    <figcaption class="row">
      <span class="grow clipped" :title="chart.title">{{ chart.title }}</span>
      <MenuButton :icon="Download" label="Save the chart" :actions="exports" :disabled="outdated" />
      <IconButton :icon="Maximize2" label="Enlarge the chart" @click="enlarged = true" />
    </figcaption>
    <div class="plot">
      <ChartCanvas :chart="chart" :selected-rows="selectedRows" @pick="emit('pick', $event)" />
    </div>
    <p v-if="chart.caption" class="caption muted clipped" :title="chart.caption">
      {{ chart.caption }}
    </p>
    <NModal v-model:show="enlarged" transform-origin="center">
      <div class="chart-view enlarged" role="dialog" :aria-label="chart.title">
        <header class="row">
          <span class="grow clipped">{{ chart.title }}</span>
          <small class="muted">Scroll to zoom, and drag to pan.</small>
          <MenuButton
            :icon="Download"
            label="Save the chart"
            :actions="exports"
            :disabled="outdated"
          />
          <IconButton :icon="X" label="Close" @click="enlarged = false" />
        </header>
        <div class="plot">
          <ChartCanvas
            :chart="chart"
            :selected-rows="selectedRows"
            zoomable
            @pick="emit('pick', $event)"
          />
        </div>
        <p v-if="chart.caption" class="caption muted">{{ chart.caption }}</p>
      </div>
    </NModal>
  </figure>
</template>

<style scoped>
.chart-view {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 160px;
  margin: 0;
}
figcaption,
header {
  gap: 0;
  font-weight: 600;
}
small {
  margin: 0 12px;
  font-weight: 400;
}
.plot {
  position: relative;
  flex: 1;
  min-height: 0;
}
.caption {
  flex: none;
  margin: 0;
  font-size: 11px;
}
.enlarged {
  width: min(1100px, 92vw);
  height: min(720px, 90vh);
  padding: 12px 16px;
  border-radius: 8px;
  background: var(--surface);
  box-shadow: var(--shadow);
}
</style>
