<script setup lang="ts">
// How the value at the place that was clicked changes with time.
import { computed } from "vue";
import type { TimeSeries } from "../../layers/display.ts";
import { useAnswer } from "../../platform/answer.ts";
import { api } from "../../platform/api.ts";
import MapDock from "../MapDock.vue";
import { useIdentify } from "./identify.ts";

const { series, dataKey } = defineProps<{ series: TimeSeries; dataKey: string }>();
const identify = useIdentify();

const asked = computed(() => JSON.stringify([series.question, dataKey]));
const { value, problem, waiting } = useAnswer(
  () => asked.value,
  async (key, signal) => ({ key, values: await api.map.meshSeries(series.question, signal) }),
);
/** The last answer is not shown under the name of another dataset. */
const values = computed(() => (value.value?.key === asked.value ? value.value.values : undefined));
const hasValues = computed(() => values.value?.some((each) => each !== null));
</script>

<template>
  <MapDock
    aria-label="Time series"
    :chart="hasValues ? series.chart(values!) : undefined"
    :problem
    :waiting
    :hint="values ? 'This place is dry, or has no value, at every step.' : 'Reading every step…'"
    close-label="Close the time series"
    @close="identify.clear"
  />
</template>
