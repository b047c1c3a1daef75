<script setup lang="ts">
// A number that counts once it is complete, at Enter or on leaving. Empty is undefined.
import { NInputNumber } from "naive-ui";
import { formatNumber } from "../../../app/common/numbers.ts";

defineProps<{
  label: string;
  value: number | undefined;
  /** What holds while it is empty. */
  fallback?: number;
  unit?: string;
  min?: number;
  max?: number;
}>();
defineEmits<{ change: [number | undefined] }>();
</script>

<template>
  <NInputNumber
    class="grow"
    size="small"
    :value="value ?? null"
    :placeholder="fallback === undefined ? '' : formatNumber(fallback)"
    :min
    :max
    :validator="Number.isFinite"
    :show-button="false"
    :update-value-on-input="false"
    :input-props="{ 'aria-label': label }"
    @update:value="$emit('change', $event ?? undefined)"
  >
    <template v-if="unit" #suffix>
      <span class="muted">{{ unit }}</span>
    </template>
  </NInputNumber>
</template>
