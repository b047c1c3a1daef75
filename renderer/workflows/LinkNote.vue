<script setup lang="ts">
// In place of a field's control: where its value comes from.
import { Link } from "@lucide/vue";

defineProps<{ text?: string }>();
</script>

<template>
  <div class="row link"><Link :size="13" class="muted" />{{ text }}</div>
</template>

<style scoped>
.link {
  gap: 6px;
  padding: 4px 8px;
  border: 1px dashed var(--line);
  border-radius: 4px;
  background: var(--surface-raised);
  overflow-wrap: anywhere;
}
</style>
