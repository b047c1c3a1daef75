<script setup lang="ts">
import { computed } from "vue";
import { mapTexts } from "../../app/common/json.ts";
import { withLayerNames } from "../../app/common/layer-names.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import type { Glance } from "../../app/contract/tool.ts";
import ChartView from "../charts/ChartView.vue";
import { useProject } from "../project/store.ts";
import FigureList from "./FigureList.vue";
import HeadlineFigures from "./HeadlineFigures.vue";

const props = defineProps<{ glance: Glance; params?: Params }>();
const store = useProject();
const shown = computed(() =>
  mapTexts(props.glance, (text) => withLayerNames(text, store.project.layers, props.params ?? {})),
);
</script>

<template>
  <div>
    <ChartView v-if="shown.lead" :chart="shown.lead" class="lead" />
    <HeadlineFigures :figures="shown.figures?.filter(({ headline }) => headline) ?? []" />
    <FigureList :figures="shown.figures?.filter(({ headline }) => !headline) ?? []" />
    <ChartView v-for="(chart, i) in shown.charts" :key="i" :chart="chart" class="chart" />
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
