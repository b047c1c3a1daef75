<script setup lang="ts">
// Several numbers in one line. It says so if one of them is none, and changes nothing then.
import { ref } from "vue";
import { exactly } from "../exact-number.ts";
import StyleField from "./StyleField.vue";
import TextInput from "./TextInput.vue";

defineProps<{ label: string; values: number[] | undefined; placeholder?: string; help: string }>();
const emit = defineEmits<{ change: [number[] | undefined] }>();
const wrong = ref<string>();

function read(text: string | undefined): void {
  // A comma with no space after it may be a decimal mark, so it is not taken for a separator.
  const words = text?.split(/,?\s+|;/).filter(Boolean);
  wrong.value = words?.find((word) => !Number.isFinite(Number(word)));
  if (!wrong.value) emit("change", words && [...new Set(words.map(Number))].sort((a, b) => a - b));
}
</script>

<template>
  <StyleField :label :help>
    <TextInput :label :value="values?.map(exactly).join(' ')" :placeholder @change="read" />
  </StyleField>
  <p v-if="wrong" class="problem" role="alert">
    "{{ wrong }}" is not a number. Part the numbers with spaces, and use a decimal point.
  </p>
</template>
