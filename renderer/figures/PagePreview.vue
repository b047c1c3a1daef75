<script setup lang="ts">
import { NSpin } from "naive-ui";

defineProps<{ address?: string; problem?: string; waiting: boolean }>();
</script>

<template>
  <div class="preview" :aria-busy="waiting">
    <p v-if="problem" class="problem">{{ problem }}</p>
    <img v-else-if="address" :src="address" alt="Preview of the page" />
    <NSpin v-else size="small" />
  </div>
</template>

<style scoped>
.preview {
  display: flex;
  align-items: center;
  justify-content: center;
  min-height: 0;
  padding: 12px;
  border-radius: 4px;
  background: var(--map-background);
}
img {
  width: 100%;
  height: 100%;
  object-fit: contain;
  filter: drop-shadow(0 1px 3px #0005);
}
</style>
