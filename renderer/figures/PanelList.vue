<script setup lang="ts">
// The panels of a figure, of which one at a time shows its settings.
import { ArrowUp, X } from "@lucide/vue";
import { NButton, NDropdown, NInput } from "naive-ui";
import { computed, ref } from "vue";
import { editedChart } from "../../app/common/chart-edits.ts";
import { chartPanelOf, panelLetter } from "../../app/common/figures.ts";
import { runName } from "../../app/common/project-edits.ts";
import type { Panel } from "../../app/contract/figure.ts";
import StyleField from "../layers/style/StyleField.vue";
import { useProject } from "../project/store.ts";
import { panelsInView } from "./from-view.ts";
import MapPanelFields from "./MapPanelFields.vue";
import { useFigures } from "./store.ts";

const { panels } = defineProps<{ panels: Panel[] }>();
const [figures, store] = [useFigures(), useProject()];
const opened = ref(0);

const charts = computed(() =>
  store.project.runs.flatMap((run) =>
    [undefined, ...(run.steps ?? [])].flatMap((step) =>
      (step ?? run).charts.map((chart, index) => ({
        label: `${runName(run)}${step ? `, ${step.title}` : ""}: ${editedChart(chart).title}`,
        panel: chartPanelOf(run, index, step),
      })),
    ),
  ),
);
const chartOptions = computed(() =>
  charts.value.map(({ label }, key) => ({ label, key, props: { role: "menuitem" } })),
);
const menuProps = () => ({ style: "max-height: 280px" });

const nameOf = (panel: Panel) =>
  panel.title || (panel.kind === "chart" ? panel.chart.title : (panel.layers[0]?.name ?? "Map"));

function add(added: Panel[]): void {
  opened.value = panels.length;
  figures.change({ panels: [...panels, ...added] });
}

const addChart = (key: number) => add([charts.value[key].panel]);

function moveUp(index: number): void {
  opened.value = index - 1;
  figures.change({ panels: panels.toSpliced(index - 1, 2, panels[index], panels[index - 1]) });
}
</script>

<template>
  <section
    v-for="(panel, index) in panels"
    :key="index"
    :aria-label="`Panel ${panelLetter(index)}`"
  >
    <div class="row">
      <button class="name grow" :aria-expanded="opened === index" @click="opened = index">
        {{ panelLetter(index) }} {{ nameOf(panel) }}
      </button>
      <NButton v-if="index > 0" text aria-label="Move up" title="Move up" @click="moveUp(index)">
        <ArrowUp :size="15" />
      </NButton>
      <NButton
        text
        aria-label="Remove panel"
        title="Remove panel"
        @click="figures.change({ panels: panels.toSpliced(index, 1) })"
      >
        <X :size="15" />
      </NButton>
    </div>
    <template v-if="opened === index">
      <StyleField label="Heading">
        <NInput
          :value="panel.title"
          size="small"
          :placeholder="panel.kind === 'chart' ? 'The chart’s title' : 'None'"
          :input-props="{ 'aria-label': 'Heading' }"
          @update:value="figures.changePanel(index, { title: $event }, `heading ${index}`)"
        />
      </StyleField>
      <MapPanelFields v-if="panel.kind === 'map'" :panel :index />
      <p v-else class="muted">To change its axes or series, edit the chart in its result.</p>
    </template>
  </section>
  <div class="row">
    <NButton size="small" :disabled="!figures.hasView" @click="add(panelsInView())">
      Add a map
    </NButton>
    <NDropdown trigger="click" scrollable :options="chartOptions" :menu-props @select="addChart">
      <NButton size="small" :disabled="charts.length === 0">Add a chart…</NButton>
    </NDropdown>
  </div>
</template>

<style scoped>
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  padding: 6px 8px;
  border: 1px solid #8884;
  border-radius: 4px;
}
.name {
  overflow: hidden;
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  font-weight: 600;
  text-align: left;
  text-overflow: ellipsis;
  white-space: nowrap;
  cursor: pointer;
}
</style>
