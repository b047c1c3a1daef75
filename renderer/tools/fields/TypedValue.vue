<script setup lang="ts">
// A box whose text stands for a value. What is typed stays as it is while it means that value.
import { NInput } from "naive-ui";
import { ref, watch } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { readNumber, sameJson } from "../../../app/common/form-values.ts";
import type { ControlEmits } from "./control.ts";

const {
  modelValue,
  read = readNumber,
  write = String,
  placeholder = "",
} = defineProps<{
  modelValue: Json | undefined;
  label: string;
  read?(text: string): Json | undefined;
  write?(value: Json): string;
  placeholder?: string;
  prefix?: string;
  unit?: string;
  multiline?: boolean;
}>();
const emit = defineEmits<ControlEmits>();

const text = ref("");
watch(
  () => modelValue ?? undefined,
  (value) => {
    if (!sameJson(read(text.value), value)) text.value = value === undefined ? "" : write(value);
  },
  { immediate: true },
);

function type(typed: string): void {
  text.value = typed;
  emit("update:modelValue", read(typed));
}
</script>

<template>
  <NInput
    :value="text"
    size="small"
    :type="multiline ? 'textarea' : 'text'"
    :autosize="multiline && { minRows: 2, maxRows: 8 }"
    :placeholder="placeholder"
    :input-props="{ 'aria-label': label, spellcheck: false, autocomplete: 'off' }"
    @update:value="type"
  >
    <template v-if="prefix" #prefix>
      <span class="muted">{{ prefix }}</span>
    </template>
    <template v-if="unit" #suffix>
      <span class="muted">{{ unit }}</span>
    </template>
  </NInput>
</template>
