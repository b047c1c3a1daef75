<script setup lang="ts">
// What layers have at a place that was clicked, on the map or in the 3D view.
import { X } from "@lucide/vue";
import IconButton from "../../shell/IconButton.vue";

defineProps<{
  place: string;
  /** For each layer, the names and texts of each thing that was hit. */
  readings: { name: string; hits: string[][][] }[];
}>();
defineEmits<{ close: [] }>();
</script>

<template>
  <aside class="map-card" aria-label="At this place" aria-live="polite">
    <header class="row">
      <span class="grow clipped muted">{{ place }}</span>
      <IconButton :icon="X" label="Close" @click="$emit('close')" />
    </header>
    <p v-if="readings.length === 0">No layer has data here.</p>
    <section v-for="{ name, hits } in readings" :key="name" :aria-label="name">
      <h3 class="clipped" :title="name">{{ name }}</h3>
      <dl v-for="(lines, i) in hits.slice(0, 3)" :key="i">
        <template v-for="([label, text], j) in lines" :key="j">
          <dt class="muted clipped" :title="label">{{ label }}</dt>
          <dd>{{ text }}</dd>
        </template>
      </dl>
      <p v-if="hits.length > 3" class="muted">More lie here. Zoom in to tell them apart.</p>
    </section>
  </aside>
</template>

<style scoped>
aside {
  width: 220px;
  max-height: calc(100% - 52px);
  font-size: 12px;
}
header {
  margin: -4px -6px 0 0;
}
h3 {
  margin: 2px 0 0;
  font-size: 12px;
  font-weight: 600;
}
p,
dl,
dd {
  margin: 0;
  overflow-wrap: anywhere;
}
dl {
  display: grid;
  grid-template-columns: 40% minmax(0, 1fr);
  column-gap: 8px;
}
dl + dl {
  margin-top: 3px;
  padding-top: 3px;
  border-top: 1px solid var(--line);
}
</style>
