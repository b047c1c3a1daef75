<script setup lang="ts">
import { shortened, type LegendSection } from "../../app/graphics/map/look.ts";
import MarkSwatch from "./MarkSwatch.vue";

defineProps<{ sections: LegendSection[] }>();

/** Three longer labels do not fit, and a number that is cut off would be misread. */
const MOST_LETTERS = 24;
const isCrowded = (ticks: { label: string }[]) =>
  ticks.map(({ label }) => label).join("").length > MOST_LETTERS;
</script>

<template>
  <div v-for="({ caption, bar, rows, more }, i) in sections.map(shortened)" :key="i" class="legend">
    <div v-if="caption" class="muted two-lines" :title="caption">{{ caption }}</div>
    <template v-if="bar">
      <div
        class="bar"
        :style="{ background: `linear-gradient(to right, ${bar.colours.join()})` }"
      />
      <div class="ticks" :class="{ crowded: isCrowded(bar.ticks) }">
        <span v-for="{ position, label } in bar.ticks" :key="position">{{ label }}</span>
      </div>
    </template>
    <div v-for="({ label, mark }, j) in rows" :key="j" class="row entry">
      <MarkSwatch :mark="mark" />
      <span class="two-lines" :title="label">{{ label }}</span>
    </div>
    <div v-if="more" class="muted">and {{ more }} more</div>
  </div>
</template>

<style scoped>
.legend {
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}
.bar {
  height: 9px;
  margin-top: 2px;
  border-radius: 2px;
  box-shadow: 0 0 0 1px #80808040;
}
.ticks {
  display: grid;
  grid-template-columns: 1fr auto 1fr;
  gap: 6px;
  white-space: nowrap;
}
.crowded {
  grid-template-columns: 1fr 1fr;
}
.crowded > :not(:first-child, :last-child) {
  display: none;
}
.ticks > :last-child {
  text-align: right;
}
.entry {
  gap: 4px;
  line-height: 1.2;
}
</style>
