<script setup lang="ts">
// A run's result: its answer at the left, and its charts, pictures and table at the right.
// Its slot takes another part for the left.
import { ArrowRight, Columns2, MousePointerClick, TriangleAlert } from "@lucide/vue";
import { NButton } from "naive-ui";
import { computed } from "vue";
import { traitsOf } from "../../app/contract/data.ts";
import type { Chart, ChartEdits } from "../../app/contract/chart.ts";
import type { Run } from "../../app/contract/project.ts";
import { isLayerKind } from "../../app/common/project-edits.ts";
import type { ChartPick } from "../charts/charts.ts";
import ChartView from "../charts/ChartView.vue";
import { useHealth } from "../project/health.ts";
import DataTable from "../tables/DataTable.vue";
import { useSelection } from "../tables/selection.ts";
import { useToolDialog } from "../tools/store.ts";
import FigureList from "./FigureList.vue";
import HeadlineFigures from "./HeadlineFigures.vue";
import { useInspection } from "./inspection.ts";
import OutputList from "./OutputList.vue";
import PictureView from "./PictureView.vue";
import {
  canCompare,
  layerOfOutput,
  requireLayer,
  showOnMap,
  showSideBySide,
} from "./run-actions.ts";
import SteppedChart from "./SteppedChart.vue";
import { runInWords } from "../../app/common/layer-names.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";

const props = defineProps<{
  run: Run;
  /** Its name, where `run` stands for one step of a workflow's run. */
  step?: string;
}>();

const health = useHealth();
const selection = useSelection();
const dialog = useToolDialog();
const inspection = useInspection();

const store = useProject();
/** Layers change often, as with a slider, and the charts are drawn again only if a name has changed. */
const shown = computed<Run>((last) => {
  const now = runInWords(props.run, store.project.layers, useApplication().tools);
  return last && JSON.stringify(last) === JSON.stringify(now) ? last : now;
});
const outputs = computed(() => Object.entries(props.run.outputs));
const notes = computed(() =>
  shown.value.notes.filter((note) => !shown.value.warnings.includes(note)),
);
const otherFigures = computed(() => shown.value.figures.filter(({ headline }) => !headline));
const pictures = computed(() =>
  Object.values(props.run.outputs).filter(
    ({ kind, path }) => kind === "figure" && /\.(png|jpe?g|svg)$/i.test(path),
  ),
);
const tables = computed(() =>
  outputs.value.flatMap(
    ([name, { kind, show, leads }]) =>
      ((traitsOf({ kind }).listedOnly || leads) && show && layerOfOutput(props.run, name)) || [],
  ),
);
const cards = computed(
  () =>
    props.run.charts.length +
    pictures.value.length +
    tables.value.length +
    Number(inspection.isInResult),
);
const inspected = computed(() => {
  const all = Object.values(props.run.outputs).filter(({ inspect }) => inspect);
  return all.find(({ show }) => show) ?? all[0];
});

/** The output that shows the places which a warning is about. */
const placesOf = (warning: string) =>
  outputs.value.find(([, { warnings }]) => warnings?.includes(warning))?.[0];

function selectedRows({ linkedOutput }: Chart): number[] | undefined {
  const layer = linkedOutput ? layerOfOutput(props.run, linkedOutput) : undefined;
  return layer && selection.current?.layerId === layer.id ? selection.current.rows : undefined;
}

function editChart(index: number, edits: ChartEdits | undefined): void {
  store.edit("Edit the chart", ({ runs }) => {
    const run = runs.find(({ id }) => id === props.run.id)!;
    (run.steps?.find(({ name }) => name === props.step) ?? run).charts[index].edits = edits;
  });
}

function pick({ linkedOutput = "" }: Chart, { point, row }: ChartPick): void {
  const output = props.run.outputs[linkedOutput];
  if (!output) return;
  if (row !== undefined && isLayerKind(output.kind)) {
    selection.current = {
      layerId: requireLayer(props.run, linkedOutput).id,
      rows: [row],
      from: "chart",
    };
  }
  inspection.inspect(props.run, linkedOutput, { row, chartPoint: point });
}
</script>

<template>
  <section class="result" :class="{ wordy: cards === 0 }" aria-label="Result" :data-run="run.id">
    <div class="words" tabindex="0">
      <div>
        <HeadlineFigures :figures="shown.figures.filter(({ headline }) => headline)" />
        <p v-if="health.isStale(run.id)" class="row warning">
          <TriangleAlert :size="14" /> This result is out of date. {{ health.whyStale(run.id) }}
        </p>
        <p v-for="(warning, i) in run.warnings" :key="warning" class="row warning" role="note">
          <TriangleAlert :size="14" />
          <span>
            {{ shown.warnings[i] }}
            <NButton
              v-if="placesOf(warning)"
              text
              type="primary"
              size="tiny"
              @click="showOnMap(run, placesOf(warning)!)"
            >
              Show where
            </NButton>
          </span>
        </p>
        <p v-for="note in notes" :key="note" class="muted">{{ note }}</p>
        <p v-if="inspected" class="row muted">
          <MousePointerClick :size="14" /> Click a place or row of “{{ inspected.label }}” for its
          details.
        </p>
        <div v-if="canCompare(run) || run.next.length > 0" class="row steps">
          <NButton v-if="canCompare(run)" size="tiny" secondary @click="showSideBySide(run)">
            <template #icon><Columns2 :size="13" /></template>
            Show side by side
          </NButton>
          <NButton
            v-for="{ label, tool, params, adds } in run.next"
            :key="label"
            size="tiny"
            type="primary"
            secondary
            :title="label"
            @click="dialog.open(tool, params, { adds })"
          >
            <template #icon><ArrowRight :size="13" /></template>
            <span class="clipped">{{ label }}</span>
          </NButton>
        </div>
      </div>
      <div v-if="otherFigures.length > 0">
        <h3>Values</h3>
        <FigureList :figures="otherFigures" />
      </div>
      <slot />
      <div v-if="outputs.length > 0">
        <h3>Outputs</h3>
        <OutputList :run="run" />
      </div>
    </div>
    <div v-if="cards > 0" class="cards" tabindex="0">
      <SteppedChart v-if="inspection.isInResult" class="stepped" :params="run.params" />
      <ChartView
        v-for="(chart, i) in shown.charts"
        :key="i"
        :chart="chart"
        :selected-rows="selectedRows(chart)"
        @pick="pick(chart, $event)"
        @edit="editChart(i, $event)"
      />
      <PictureView v-for="output in pictures" :key="output.path" :output="output" />
      <DataTable
        v-for="layer in tables"
        :key="layer.id"
        :layer="layer"
        class="table"
        :class="{ leads: run.outputs[layer.origin!.output].leads }"
      >
        <b class="clipped">{{ layer.name }}</b>
      </DataTable>
    </div>
  </section>
</template>

<style scoped>
.result {
  display: flex;
  height: 100%;
}
.words {
  flex: 0 0 clamp(230px, 32%, 380px);
  min-width: 0;
  padding: 8px 12px;
  overflow: auto;
  border-right: 1px solid var(--line);
}
/* With nothing to draw, the three parts stand side by side. */
.wordy .words {
  display: grid;
  flex: 1;
  grid-template-columns: repeat(auto-fill, minmax(260px, 1fr));
  align-content: start;
  gap: 0 28px;
  border: 0;
}
.wordy .words > :empty {
  display: none;
}
h3,
:slotted(h3) {
  margin: 8px 0 2px;
  font-size: 12px;
  font-weight: 600;
}
.wordy h3,
.wordy :slotted(h3) {
  margin-top: 0;
}
p {
  align-items: start;
  gap: 6px;
  margin: 0 0 6px;
  font-size: 12px;
  line-height: 1.35;
  overflow-wrap: anywhere;
}
p > svg {
  margin-top: 1px;
}
.warning {
  color: var(--warning);
}
.steps {
  flex-wrap: wrap;
  gap: 4px;
}
.steps > * {
  max-width: 100%;
}
.steps .clipped {
  line-height: 20px;
}
/* A row is a little lower than the panel where there are more, so that the next one peeps out. */
.cards {
  display: grid;
  flex: 1;
  grid-auto-rows: clamp(200px, calc(100% - 22px), 380px);
  grid-template-columns: repeat(auto-fit, minmax(min(290px, 100%), 1fr));
  gap: 4px 12px;
  min-width: 0;
  padding: 2px 6px 2px 12px;
  overflow: auto;
}
.cards:not(:has(> :nth-child(3), > .table:nth-child(2), > .stepped)) {
  grid-auto-rows: minmax(200px, 100%);
}
.table,
.stepped,
.cards > :first-child:has(+ .table) {
  grid-column: 1 / -1;
}
.leads {
  order: -1;
}
.cards:has(> .leads) {
  grid-auto-rows: clamp(160px, calc(100% - 28px), 380px);
}
.table b {
  margin-right: 10px;
  font-weight: 600;
}
</style>
