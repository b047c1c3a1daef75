<script setup lang="ts">
// A chart with its title, and buttons to edit, save and enlarge it. Give it a height.
// Its slot takes more buttons.
import { Download, Maximize2, X } from "@lucide/vue";
import { NModal } from "naive-ui";
import { computed, ref, shallowRef, useTemplateRef, watch } from "vue";
import { editedChart } from "../../app/common/chart-edits.ts";
import type { Chart, ChartEdits } from "../../app/contract/chart.ts";
import IconButton from "../shell/IconButton.vue";
import MenuButton from "../shell/MenuButton.vue";
import ChartCanvas from "./ChartCanvas.vue";
import ChartForm from "./ChartForm.vue";
import { CHART_FORMATS, saveChart, type ChartPick } from "./charts.ts";

const props = defineProps<{
  chart: Chart;
  selectedRows?: number[];
  /** Its successor is on its way, so it must not be saved. */
  outdated?: boolean;
}>();
const emit = defineEmits<{ pick: [ChartPick]; edit: [ChartEdits | undefined] }>();

/** They last as long as the chart does, unless its owner keeps them. */
const edits = shallowRef(props.chart.edits);
watch(
  () => props.chart,
  (chart) => (edits.value = chart.edits),
);
const shown = computed(() => editedChart({ ...props.chart, edits: edits.value }));

function edit(next: ChartEdits | undefined): void {
  edits.value = next;
  emit("edit", next);
}
const hide = (hidden: string[]) => edit({ ...edits.value, hidden });

const enlarged = ref(false);
const largeCanvas = useTemplateRef("largeCanvas");
function asShown(): Chart {
  const zoomed = enlarged.value ? largeCanvas.value?.editsAsShown() : undefined;
  return { ...props.chart, edits: zoomed ?? edits.value };
}
const exports = Object.entries(CHART_FORMATS).map(([format, { label }]) => ({
  label,
  run: () => saveChart(asShown(), format as keyof typeof CHART_FORMATS),
}));
</script>

<template>
  <figure class="chart-view" :aria-label="shown.title">
    <figcaption class="row">
      <span class="grow clipped" :title="shown.title">{{ shown.title }}</span>
      <slot />
      <ChartForm :chart :edits @change="edit" />
      <MenuButton :icon="Download" label="Save the chart" :actions="exports" :disabled="outdated" />
      <IconButton :icon="Maximize2" label="Enlarge the chart" @click="enlarged = true" />
    </figcaption>
    <div class="plot">
      <ChartCanvas
        :chart="shown"
        :selected-rows="selectedRows"
        @hide="hide"
        @pick="emit('pick', $event)"
      />
    </div>
    <p v-if="chart.caption" class="caption muted clipped" :title="chart.caption">
      {{ chart.caption }}
    </p>
    <NModal v-model:show="enlarged" transform-origin="center">
      <div class="chart-view enlarged" role="dialog" :aria-label="shown.title">
        <header class="row">
          <span class="grow clipped">{{ shown.title }}</span>
          <small class="muted">Scroll to zoom, and drag to pan.</small>
          <slot />
          <ChartForm :chart :edits @change="edit" />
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
            ref="largeCanvas"
            :chart="shown"
            :selected-rows="selectedRows"
            zoomable
            @hide="hide"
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
  margin: auto;
  padding: 12px 16px;
  border-radius: 8px;
  background: var(--surface);
  box-shadow: var(--shadow);
}
</style>
