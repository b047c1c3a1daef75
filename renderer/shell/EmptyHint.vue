<script setup lang="ts">
// What an empty panel says: what to do next. A button for that can go in the slot.
import type { Component } from "vue";

defineProps<{ icon: Component; text: string }>();
</script>

<template>
  <div class="empty-hint muted">
    <component :is="icon" :size="26" :stroke-width="1.5" />
    <p>{{ text }}</p>
    <slot />
  </div>
</template>

<style scoped>
.empty-hint {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 10px;
  height: 100%;
  padding: 16px;
  text-align: center;
}
p {
  max-width: 360px;
  margin: 0;
}
</style>
