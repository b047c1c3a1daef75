<script setup lang="ts">
// A text that counts once it is complete, at Enter or on leaving. Empty is undefined.
import { NInput } from "naive-ui";
import { ref, watch } from "vue";

const props = defineProps<{ label: string; value: string | undefined; placeholder?: string }>();
defineEmits<{ change: [string | undefined] }>();

const typed = ref("");
watch(
  () => props.value,
  (value) => (typed.value = value ?? ""),
  { immediate: true },
);
</script>

<template>
  <NInput
    v-model:value="typed"
    class="grow"
    size="small"
    :placeholder="placeholder ?? ''"
    :input-props="{ 'aria-label': label }"
    @change="$emit('change', $event.trim() || undefined)"
  />
</template>
