<script setup lang="ts">
// The results of one batch, with a row for each run.
import { Download } from "@lucide/vue";
import { NButton } from "naive-ui";
import { counted, formatValue, withUnit } from "../../app/common/numbers.ts";
import type { Run } from "../../app/contract/project.ts";
import ChartView from "../charts/ChartView.vue";
import { saveFile } from "../platform/files.ts";
import { useBatchTable } from "./batch-table.ts";
import { useResults } from "./store.ts";

const props = defineProps<{ run: Run; batch: NonNullable<Run["batch"]> }>();

const results = useResults();
const { rows, failures, axis, columns, chart, headerOf, inWords, csv } = useBatchTable(props);
</script>

<template>
  <section class="batch" aria-label="Batch">
    <div class="panel grow">
      <div class="row bar">
        <span class="grow clipped muted" role="status">
          {{ counted(rows.length, "result")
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
            <tr v-for="each in rows" :key="each.id" @click="results.show(each.id)">
              <td>
                <button class="plain varied">{{ each.varied }}</button>
                <span v-if="each.whyStale" class="stale" :title="each.whyStale">out of date</span>
              </td>
              <td v-for="(column, i) in columns" :key="i" class="numeric">
                {{ formatValue(each.values[i], column.decimals) }}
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
