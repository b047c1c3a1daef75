<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import type { ControlEmits, ControlProps } from "./control.ts";

defineProps<ControlProps<"boolean">>();
const emit = defineEmits<ControlEmits>();
</script>

<template>
  <!-- Where no answer is an answer of its own, a third click comes back to it. -->
  <NCheckbox
    :checked="(modelValue ?? spec.default) === true"
    :indeterminate="spec.optional && (modelValue ?? spec.default) === undefined"
    @update:checked="
      emit('update:modelValue', spec.optional && modelValue === false ? undefined : $event)
    "
  >
    {{ spec.label }}
  </NCheckbox>
</template>
