<script setup lang="ts">
import type { ControlEmits, ControlProps } from "./control.ts";
import TypedValue from "./TypedValue.vue";

defineProps<ControlProps<"text">>();
const emit = defineEmits<ControlEmits>();
</script>

<template>
  <TypedValue
    :model-value="modelValue"
    :label="spec.label"
    :read="(text) => text || undefined"
    :multiline="spec.multiline"
    :placeholder="spec.placeholder ?? String(spec.default ?? '')"
    @update:model-value="emit('update:modelValue', $event)"
  />
</template>
