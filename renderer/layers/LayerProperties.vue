<script setup lang="ts">
// A layer's file, place and size, with the statistics and histogram of one band or field.
import { NButton, NSelect } from "naive-ui";
import { computed, ref } from "vue";
import { styleWithBands } from "../../app/common/bands.ts";
import type { Variable } from "../../app/contract/services/map.ts";
import ChartView from "../charts/ChartView.vue";
import { useAnswer } from "../platform/answer.ts";
import { useProject } from "../project/store.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import { bandOptions, unitOfBand } from "../../app/graphics/map/bands.ts";
import { datasetOptions } from "../../app/graphics/map/mesh-styling.ts";
import { factsOf, histogramOf, statisticsFacts } from "./facts.ts";
import type { ShownLayer } from "./shown-layer.ts";
import { readerOf, useSourceInfo } from "./source-info.ts";
import { useLayers } from "./store.ts";

const { shown } = defineProps<{ shown: ShownLayer }>();
const layers = useLayers();
const store = useProject();
const { info, problem: unreadable } = useSourceInfo(() => shown.layer.source);

const options = computed((): { value: Variable; label: string }[] => {
  if (!shown.info) return [];
  if (shown.info.mesh) return datasetOptions(shown.info);
  const fields = shown.info.fields?.map(({ name }) => ({ value: name, label: name }));
  return fields ?? bandOptions(shown.info);
});
const picked = ref<Variable>();
const coloured = computed(() => shown.look && shown.kind.display!.colouredBy(shown.look.style));
const variable = computed(() => {
  const numeric = shown.kind.mainField ?? shown.info?.fields?.find((field) => field.numeric)?.name;
  return picked.value ?? coloured.value ?? numeric ?? options.value[0]?.value;
});
const unit = computed(() => {
  const style = shown.look?.style;
  if (variable.value === "z" && shown.info?.heightUnit) return shown.info.heightUnit;
  const bands = styleWithBands(style);
  if (bands) return unitOfBand(shown.look!.info, bands, Number(variable.value));
  return variable.value === coloured.value ? style?.unit : undefined;
});
const label = computed(
  () =>
    options.value.find(({ value }) => value === variable.value)?.label ?? String(variable.value),
);

const { item } = shown.kind;
const exact = ref(false);
const {
  value: statistics,
  problem,
  waiting,
} = useAnswer(() => {
  const { look } = shown;
  const [of, key] = [variable.value, look?.key];
  return look && of !== undefined ? { ...look.shown, of, exact: exact.value, key } : undefined;
}, readerOf(shown.layer).statistics);
</script>

<template>
  <DialogWindow
    show
    :title="shown.layer.name"
    :aria-label="`Properties of ${shown.layer.name}`"
    :width="760"
    content-style="max-height: 80vh; overflow: auto"
    @update:show="layers.open = undefined"
  >
    <dl>
      <template v-for="[name, text] in factsOf(shown.layer, info, store.project)" :key="name">
        <dt class="muted">{{ name }}</dt>
        <dd>{{ text }}</dd>
      </template>
    </dl>
    <p v-if="unreadable ?? problem" class="problem">{{ unreadable ?? problem }}</p>
    <div v-if="statistics" class="statistics">
      <div>
        <NSelect
          v-if="options.length > 1"
          size="small"
          aria-label="Statistics of"
          :value="variable"
          :options="options"
          @update:value="picked = $event"
        />
        <dl>
          <template v-for="[name, text] in statisticsFacts(statistics, unit)" :key="name">
            <dt class="muted">{{ name }}</dt>
            <dd>{{ text }}</dd>
          </template>
        </dl>
        <p v-if="shown.kind.timed" class="muted">
          These are from an even sample of the {{ item }}s and steps.
        </p>
        <template v-else-if="statistics.sampled">
          <p class="muted">These are estimated from an even sample of the {{ item }}s.</p>
          <NButton size="small" :loading="waiting" @click="exact = true"
            >Count every {{ item }}</NButton
          >
        </template>
      </div>
      <ChartView
        v-if="statistics.quantiles.length > 0"
        style="height: 270px"
        :chart="histogramOf(statistics, shown, variable === coloured, label, unit)"
      />
    </div>
  </DialogWindow>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: 125px minmax(0, 1fr);
  gap: 2px 8px;
  margin: 0;
}
dd {
  margin: 0;
  overflow-wrap: anywhere;
}
.statistics {
  display: grid;
  grid-template-columns: 250px minmax(0, 1fr);
  gap: 16px;
  margin-top: 12px;
  padding-top: 12px;
  border-top: 1px solid var(--line);
}
.statistics dl {
  margin-top: 6px;
}
</style>
