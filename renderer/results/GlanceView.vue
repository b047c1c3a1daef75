<script setup lang="ts">
import type { Glance } from "../../app/contract/tool.ts";
import ChartView from "../charts/ChartView.vue";
import FigureList from "./FigureList.vue";
import HeadlineFigures from "./HeadlineFigures.vue";

defineProps<{ glance: Glance }>();
</script>

<template>
  <div>
    <ChartView v-if="glance.lead" :chart="glance.lead" class="lead" />
    <HeadlineFigures :figures="glance.figures?.filter(({ headline }) => headline) ?? []" />
    <FigureList :figures="glance.figures?.filter(({ headline }) => !headline) ?? []" />
    <ChartView v-for="(chart, i) in glance.charts" :key="i" :chart="chart" class="chart" />
  </div>
</template>

<style scoped>
.lead {
  height: 198px;
}
.chart {
  height: 230px;
  margin-top: 4px;
}
</style>
