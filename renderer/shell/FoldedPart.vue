<script setup lang="ts">
// A part that opens under its title. Give it `open` to start so.
import { ChevronRight } from "@lucide/vue";
import { useTemplateRef, watchPostEffect } from "vue";

/** `reveal` opens it too, but never folds it again, which would hide a field that is being typed in. */
const props = defineProps<{ reveal?: boolean }>();
const part = useTemplateRef("part");
watchPostEffect(() => {
  if (props.reveal && part.value) part.value.open = true;
});
</script>

<template>
  <details ref="part">
    <summary><ChevronRight :size="14" class="muted" /><slot name="title" /></summary>
    <slot />
  </details>
</template>

<style scoped>
summary {
  display: flex;
  align-items: center;
  gap: 6px;
  padding: 4px 0;
  cursor: pointer;
  user-select: none;
}
summary > svg:first-child {
  flex: none;
  transition: rotate 0.12s;
}
details[open] > summary > svg:first-child {
  rotate: 90deg;
}
</style>
