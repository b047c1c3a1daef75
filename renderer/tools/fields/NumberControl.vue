<script setup lang="ts">
import { computed } from "vue";
import { formatNumber } from "../../../app/common/numbers.ts";
import { useSourceInfo } from "../../layers/source-info.ts";
import { useForm } from "../form.ts";
import type { ControlEmits, ControlProps } from "./control.ts";
import TypedValue from "./TypedValue.vue";
import { useUnit } from "./units.ts";

const props = defineProps<ControlProps<"number">>();
const emit = defineEmits<ControlEmits>();

const form = useForm();
const unit = useUnit(() => props.spec);
const { info } = useSourceInfo(() =>
  props.spec.cellsOf ? form.sourceOf(props.spec.cellsOf) : undefined,
);

/** The same amount in other terms. */
const equivalent = computed(() => {
  const value = props.modelValue ?? props.spec.default;
  if (typeof value !== "number") return undefined;
  if (info.value?.raster) {
    return `That is ${formatNumber(value * info.value.raster.cellSize[0])} ${info.value.unit}.`;
  }
  if (!props.spec.reciprocal || value === 0) return undefined;
  const inverse = /^(?:1\s*\/|per )\s*(.+)$/.exec(unit.value ?? "")?.[1] ?? "";
  return `${props.spec.reciprocal}: ${formatNumber(1 / value)} ${inverse}`;
});
</script>

<template>
  <div>
    <TypedValue
      :model-value="modelValue"
      :label="spec.label"
      :unit="unit"
      :placeholder="String(spec.default ?? '')"
      @update:model-value="emit('update:modelValue', $event)"
    />
    <p v-if="equivalent" class="aside">{{ equivalent }}</p>
  </div>
</template>
