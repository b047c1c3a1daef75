<script setup lang="ts">
// Several numbers in one line. It says so if one of them is none, and changes nothing then.
import { ref } from "vue";
import { readNumbers, valueProblem } from "../../../app/common/form-values.ts";
import { exactly } from "../exact-number.ts";
import StyleField from "./StyleField.vue";
import TextInput from "./TextInput.vue";

const props = defineProps<{
  label: string;
  values: number[] | undefined;
  placeholder?: string;
  help: string;
}>();
const emit = defineEmits<{ change: [number[] | undefined] }>();
const wrong = ref<string>();

function read(text: string | undefined): void {
  // Spaces part these numbers, so a lone comma is a decimal mark.
  const parts = text === undefined ? undefined : readNumbers(/\s/.test(text) ? text : `${text};`);
  const spec = { kind: "number", label: props.label } as const;
  wrong.value = parts?.map((part) => valueProblem(spec, part)).find(Boolean);
  if (!wrong.value) emit("change", parts && [...new Set(parts as number[])].sort((a, b) => a - b));
}
</script>

<template>
  <StyleField :label :help>
    <TextInput :label :value="values?.map(exactly).join(' ')" :placeholder @change="read" />
  </StyleField>
  <p v-if="wrong" class="problem" role="alert">{{ wrong }} Part the numbers with spaces.</p>
</template>
