<script setup lang="ts">
import { X } from "@lucide/vue";
import { NSpin } from "naive-ui";
import { computed } from "vue";
import IconButton from "../shell/IconButton.vue";
import GlanceView from "./GlanceView.vue";
import { useInspection } from "./inspection.ts";
import StepButtons from "./StepButtons.vue";

const inspection = useInspection();
const hasAnswer = computed(
  () =>
    inspection.glance?.figures?.length ||
    inspection.glance?.charts?.length ||
    inspection.glance?.title,
);
</script>

<template>
  <aside
    v-if="!inspection.isInResult && (hasAnswer || inspection.problem || inspection.waiting)"
    class="panel"
    aria-label="Details"
    :aria-busy="inspection.waiting"
  >
    <header class="row">
      <b class="grow clipped" :title="inspection.glance?.title">{{
        inspection.glance?.title ?? "Details"
      }}</b>
      <NSpin v-if="inspection.waiting" :size="14" />
      <StepButtons />
      <IconButton :icon="X" label="Close the details" @click="inspection.close" />
    </header>
    <div class="panel-body" tabindex="0">
      <GlanceView v-if="inspection.glance" :glance="inspection.glance" />
      <span v-else class="muted">{{ inspection.problem }}</span>
    </div>
  </aside>
</template>

<style scoped>
aside {
  flex: 0 0 min(380px, 40%);
  border-left: 1px solid var(--line);
}
header {
  padding: 4px 6px 0 12px;
}
b {
  font-weight: 600;
}
.panel-body {
  padding: 0 8px 8px 12px;
}
</style>
