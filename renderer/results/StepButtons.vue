<script setup lang="ts">
import { ChevronLeft, ChevronRight } from "@lucide/vue";
import { computed } from "vue";
import IconButton from "../shell/IconButton.vue";
import { useInspection } from "./inspection.ts";

const inspection = useInspection();
const step = computed(() => inspection.glance?.step);
</script>

<template>
  <span v-if="step" class="row steps">
    <IconButton :icon="ChevronLeft" label="Previous (←)" @click="inspection.step(-1)" />
    <small class="muted" role="status">{{ step.row + 1 }} of {{ step.count }}</small>
    <IconButton :icon="ChevronRight" label="Next (→)" @click="inspection.step(1)" />
  </span>
</template>

<style scoped>
.steps {
  flex: none;
  gap: 0;
  font-weight: 400;
  font-variant-numeric: tabular-nums;
}
</style>
