<script setup lang="ts">
import CrsPicker from "../../data/CrsPicker.vue";
import type { ControlEmits, ControlProps } from "./control.ts";

defineProps<ControlProps<"crs">>();
const emit = defineEmits<ControlEmits>();
</script>

<template>
  <CrsPicker
    :model-value="modelValue?.toString()"
    :label="spec.label"
    clearable
    @update:model-value="emit('update:modelValue', $event ?? undefined)"
  />
</template>
