<script setup lang="ts">
// A button that opens the fields for a chart's title, axis labels and ranges.
import { Pencil } from "@lucide/vue";
import { NButton, NPopover } from "naive-ui";
import { computed, ref } from "vue";
import { EDITED_AXES } from "../../app/common/chart-edits.ts";
import type { Chart, ChartEdits } from "../../app/contract/chart.ts";
import NumberInput from "../layers/style/NumberInput.vue";
import StyleField from "../layers/style/StyleField.vue";
import TextInput from "../layers/style/TextInput.vue";
import IconButton from "../shell/IconButton.vue";

/** `chart` has the tool's own words, which show in the empty fields. */
const props = defineProps<{ chart: Chart; edits: ChartEdits | undefined }>();
const emit = defineEmits<{ change: [ChartEdits | undefined] }>();

const AXIS_NAMES = { x: "X axis", y: "Y axis", y2: "Right axis" };
const axes = computed(() =>
  EDITED_AXES.flatMap((key) => {
    const axis = props.chart[key];
    return axis && !axis.hidden
      ? { key, axis, name: AXIS_NAMES[key], own: props.edits?.[key] }
      : [];
  }),
);
const problem = ref<string>();

function changeAxis(key: keyof typeof AXIS_NAMES, changes: ChartEdits["x"]): void {
  const next = { ...props.edits?.[key], ...changes };
  const { min = -Infinity, max = Infinity } = next;
  problem.value = undefined;
  if (min >= max) problem.value = "The start of a range must be less than its end.";
  else if (props.chart[key]?.log && Math.min(next.min ?? 1, max) <= 0) {
    problem.value = "This axis is logarithmic, so its range must lie above 0.";
  } else emit("change", { ...props.edits, [key]: next });
}
</script>

<template>
  <NPopover trigger="click" placement="bottom-end" @update:show="problem = undefined">
    <template #trigger><IconButton :icon="Pencil" label="Edit the chart" /></template>
    <div class="fields" role="group" aria-label="Title and axes">
      <StyleField label="Title">
        <TextInput
          label="Title"
          :value="edits?.title"
          :placeholder="chart.title"
          @change="emit('change', { ...edits, title: $event })"
        />
      </StyleField>
      <template v-for="{ key, axis, name, own } in axes" :key>
        <StyleField :label="name">
          <TextInput
            :label="`${name} label`"
            :value="own?.label"
            :placeholder="axis.label"
            @change="changeAxis(key, { label: $event })"
          />
          <span v-if="axis.unit" class="muted">({{ axis.unit }})</span>
        </StyleField>
        <StyleField v-if="!axis.categories" label="Range" help="An empty end follows the data.">
          <NumberInput
            :label="`${name} from`"
            :value="own?.min"
            :fallback="axis.min"
            @change="changeAxis(key, { min: $event })"
          />
          to
          <NumberInput
            :label="`${name} to`"
            :value="own?.max"
            :fallback="axis.max"
            @change="changeAxis(key, { max: $event })"
          />
        </StyleField>
      </template>
      <span v-if="problem" class="problem" role="alert">{{ problem }}</span>
      <NButton size="tiny" secondary :disabled="!edits" @click="emit('change', undefined)">
        Reset the chart
      </NButton>
    </div>
  </NPopover>
</template>

<style scoped>
.fields {
  display: grid;
  gap: 4px;
  width: 320px;
  font-size: 12px;
}
.fields > button {
  justify-self: end;
}
</style>
