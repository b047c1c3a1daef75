<script setup lang="ts">
// The results of one batch, with a row for each run.
import { Download } from "@lucide/vue";
import { NButton } from "naive-ui";
import { computed } from "vue";
import type { Chart } from "../../app/contract/chart.ts";
import type { Json } from "../../app/contract/data.ts";
import { csvText } from "../../app/common/csv.ts";
import { counted, formatValue, withUnit } from "../../app/common/numbers.ts";
import { asList } from "../../app/common/form-values.ts";
import type { Run } from "../../app/contract/project.ts";
import type { Figure } from "../../app/contract/result.ts";
import ChartView from "../charts/ChartView.vue";
import { saveFile } from "../platform/files.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import { useJobs } from "../tools/jobs.ts";
import { specsOf, valueInWords } from "./run-summary.ts";
import { useResults } from "./store.ts";
import { worded } from "../shell/wording.ts";

const props = defineProps<{ run: Run; batch: NonNullable<Run["batch"]> }>();

const store = useProject();
const health = useHealth();
const results = useResults();
const jobs = useJobs();

const runs = computed(() => store.project.runs.filter(({ batch }) => batch?.id === props.batch.id));
const current = computed(() => runs.value.filter(({ id }) => !health.isStale(id)));
const failures = computed(() => jobs.batchFailures.filter(({ batch }) => batch === props.batch.id));
const spec = computed(() => specsOf(props.run)[props.batch.parameter]);
const axis = computed(() => ({
  label: spec.value?.label ?? props.batch.parameter,
  unit: spec.value?.kind === "number" ? spec.value.unit : undefined,
}));
const inWords = (value: Json) =>
  typeof value === "number" ? value : valueInWords(spec.value, value);
const variedOf = (run: Run) => inWords(asList(run.params[props.batch.parameter])[0] ?? null);

/** Figures in different units get different columns. The headlines come first. */
const headerOf = ({ label, unit }: Figure) => withUnit(label, unit);
const columns = computed(() => {
  const all = runs.value
    .flatMap(({ figures }) => figures)
    .filter(({ value }) => typeof value !== "object");
  const distinct = new Map(all.map((figure) => [headerOf(figure), figure]));
  return [...distinct.values()].sort((a, b) => Number(!a.headline) - Number(!b.headline));
});
const valueOf = (run: Run, column: Figure) =>
  run.figures.find((figure) => headerOf(figure) === headerOf(column))?.value ?? null;

const chart = computed((): Chart | undefined => {
  const column = columns.value.find(({ value }) => typeof value === "number");
  if (!column || current.value.length < 2) return undefined;
  const isNumeric = current.value.every((run) => typeof variedOf(run) === "number");
  const sorted = isNumeric
    ? current.value.toSorted((a, b) => Number(variedOf(a)) - Number(variedOf(b)))
    : current.value;
  const [x, y] = [sorted.map(variedOf), sorted.map((run) => valueOf(run, column) as number | null)];
  const figure = { label: column.label, unit: column.unit };
  const title = `${column.label} by ${axis.value.label.toLowerCase()}`;
  const left = runs.value.length - current.value.length;
  const caption = left > 0 ? `Left out as out of date: ${counted(left, "run")}.` : undefined;
  return isNumeric
    ? {
        title,
        caption,
        x: axis.value,
        y: figure,
        series: [{ type: "line", x: x as number[], y, markers: true }],
      }
    : {
        title,
        caption,
        x: figure,
        y: { label: "", categories: x.map(String) },
        series: [{ type: "bars", values: y }],
      };
});

function remarksOn({ id, tool, params, warnings }: Run): string {
  const stale = health.isStale(id) ? [`Out of date. ${health.whyStale(id)}`] : [];
  return [...stale, ...warnings.map((warning) => worded(warning, tool, params))].join(" ");
}

function csv(): string {
  const cell = (value: Json) =>
    typeof value === "object" ? value && JSON.stringify(value) : value;
  return csvText(
    [withUnit(axis.value.label, axis.value.unit), ...columns.value.map(headerOf), "Remarks"],
    [
      ...runs.value.map((run) => [
        variedOf(run),
        ...columns.value.map((column) => cell(valueOf(run, column))),
        remarksOn(run),
      ]),
      ...failures.value.map(({ value, message }) => [
        inWords(value),
        ...columns.value.map(() => null),
        message,
      ]),
    ],
  );
}
</script>

<template>
  <section class="batch" aria-label="Batch">
    <div class="panel grow">
      <div class="row bar">
        <span class="grow clipped muted" role="status">
          {{ counted(runs.length, "result")
          }}{{ failures.length > 0 ? `, and ${failures.length} failed` : "" }}. Click one for its
          maps and charts.
        </span>
        <NButton
          size="small"
          quaternary
          @click="saveFile('Save the results', `${run.title}.csv`, csv)"
        >
          <template #icon><Download :size="15" /></template>
          Save as CSV
        </NButton>
      </div>
      <div class="panel-body" tabindex="0">
        <table class="data-table">
          <thead>
            <tr>
              <th>{{ withUnit(axis.label, axis.unit) }}</th>
              <th v-for="(column, i) in columns" :key="i" class="numeric">
                {{ headerOf(column) }}
              </th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="each in runs" :key="each.id" @click="results.show(each.id)">
              <td>
                <button class="plain varied">{{ variedOf(each) }}</button>
                <span v-if="health.isStale(each.id)" class="stale" :title="health.whyStale(each.id)"
                  >out of date</span
                >
              </td>
              <td v-for="(column, i) in columns" :key="i" class="numeric">
                {{ formatValue(valueOf(each, column), column.decimals) }}
              </td>
            </tr>
            <tr v-for="({ value, message }, i) in failures" :key="i">
              <td>{{ inWords(value) }}</td>
              <td :colspan="columns.length" class="problem" :title="message">{{ message }}</td>
            </tr>
          </tbody>
        </table>
      </div>
    </div>
    <ChartView v-if="chart" :chart="chart" class="chart" />
  </section>
</template>

<style scoped>
.batch {
  display: flex;
  height: 100%;
}
.bar {
  padding: 4px 6px 4px 10px;
}
.data-table .varied {
  color: var(--accent);
  font-weight: 600;
}
.stale {
  margin-left: 8px;
  color: var(--warning);
}
.chart {
  flex: 0 0 36%;
  padding: 2px 6px 2px 12px;
  border-left: 1px solid var(--line);
}
</style>
