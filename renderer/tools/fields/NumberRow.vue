<script setup lang="ts">
// A fixed number of named numbers, such as the sides of an extent. An empty one is `null`.
import type { Json } from "../../../app/contract/data.ts";
import { asList } from "../../../app/common/form-values.ts";
import type { ControlEmits } from "./control.ts";
import TypedValue from "./TypedValue.vue";

const props = defineProps<{
  modelValue: Json | undefined;
  label: string;
  places: readonly string[];
  unit?: string;
}>();
const emit = defineEmits<ControlEmits>();

function put(at: number, value: Json | undefined): void {
  const next = props.places.map((_, i) => (i === at ? value : asList(props.modelValue)[i]) ?? null);
  emit("update:modelValue", next.every((each) => each === null) ? undefined : next);
}
</script>

<template>
  <div class="numbers" :style="{ '--columns': places.length % 3 === 0 ? 3 : 2 }">
    <label v-for="(place, i) in places" :key="place">
      <small class="muted clipped">{{ place }}</small>
      <TypedValue
        :model-value="asList(modelValue)[i]"
        :label="`${label}: ${place}`"
        :unit="unit && unit.length < 6 ? unit : undefined"
        @update:model-value="put(i, $event)"
      />
    </label>
  </div>
</template>

<style scoped>
.numbers {
  display: grid;
  grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
  gap: 2px 6px;
}
small {
  display: block;
  font-size: 11px;
}
</style>
