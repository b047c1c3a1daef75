<script setup lang="ts">
// A number that counts once it is complete, at Enter or on leaving. Empty is undefined.
// A wrong one stays in the box with the reason, and changes nothing.
import { NTooltip } from "naive-ui";
import { computed, ref, shallowRef, watch } from "vue";
import { valueProblem } from "../../../app/common/form-values.ts";
import { formatNumber } from "../../../app/common/numbers.ts";
import type { Json } from "../../../app/contract/data.ts";
import { reportProblem } from "../../shell/wrong-fields.ts";
import TypedValue from "../../tools/fields/TypedValue.vue";

const props = defineProps<{
  label: string;
  value: number | undefined;
  /** What holds while it is empty. */
  fallback?: number;
  unit?: string;
  min?: number;
  max?: number;
  integer?: boolean;
  disabled?: boolean;
}>();
const emit = defineEmits<{ change: [number | undefined] }>();

const typed = shallowRef<Json | undefined>(props.value);
watch(
  () => props.value,
  (value) => (typed.value = value),
);

const problem = computed(() => {
  const { label, value, min, max, integer } = props;
  if (typed.value === value) return undefined;
  return valueProblem({ kind: "number", label, min, max, integer }, typed.value);
});
reportProblem(() => problem.value);

/** A number that is still being typed, such as a lone minus, is not remarked on. */
const isComplete = ref(true);

function complete(): void {
  isComplete.value = true;
  if (problem.value || typed.value === props.value) return;
  emit("change", typed.value as number | undefined);
  // The box shows what holds, also where the owner does not take the new value.
  typed.value = props.value;
}
</script>

<template>
  <div class="grow">
    <NTooltip trigger="manual" :show="isComplete && !!problem" :width="240">
      <template #trigger>
        <TypedValue
          v-model="typed"
          :label
          :unit
          :disabled
          :status="isComplete && problem ? 'error' : undefined"
          :placeholder="fallback === undefined ? '' : formatNumber(fallback)"
          @input="isComplete = false"
          @blur="complete"
          @keydown.enter="complete"
        />
      </template>
      <span role="alert">{{ problem }}</span>
    </NTooltip>
  </div>
</template>
