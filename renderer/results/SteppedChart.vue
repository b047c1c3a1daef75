<script setup lang="ts">
// Among a result's charts: the one row of its stepped output that is being looked at.
import { computed } from "vue";
import { mapTexts } from "../../app/common/json.ts";
import { withLayerNames } from "../../app/common/layer-names.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import ChartView from "../charts/ChartView.vue";
import { useProject } from "../project/store.ts";
import { useInspection } from "./inspection.ts";
import StepButtons from "./StepButtons.vue";

const { params } = defineProps<{ params: Params }>();
const [store, inspection] = [useProject(), useInspection()];
const chart = computed(() => {
  const lead = inspection.glance?.lead;
  return lead && mapTexts(lead, (text) => withLayerNames(text, store.project.layers, params));
});
</script>

<template>
  <ChartView v-if="chart" :chart :outdated="inspection.waiting"><StepButtons /></ChartView>
  <p v-else class="muted" :aria-busy="inspection.waiting">{{ inspection.problem }}</p>
</template>
