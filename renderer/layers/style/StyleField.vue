<script setup lang="ts">
// A label with its control, or controls, beside it.
defineProps<{ label: string; help?: string }>();
</script>

<template>
  <div class="field" role="group" :aria-label="label" :title="help">
    <span class="muted">{{ label }}</span>
    <div class="row"><slot /></div>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: 72px minmax(0, 1fr);
  align-items: center;
  gap: 6px;
  min-height: 24px;
  font-size: 12px;
}
.row {
  gap: 4px;
}
</style>
