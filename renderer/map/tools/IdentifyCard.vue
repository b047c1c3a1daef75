<script setup lang="ts">
import { X } from "@lucide/vue";
import { computed } from "vue";
import IconButton from "../../shell/IconButton.vue";
import { useOverlay } from "../overlay.ts";
import { positionText } from "../readings.ts";
import { useMapView } from "../view.ts";
import { linesOf } from "./hit-lines.ts";
import { useIdentify } from "./identify.ts";

const view = useMapView();
const identify = useIdentify();
// A point that was hit is marked as selected, and a dot would hide it.
useOverlay(() =>
  identify.found && !identify.found.findings.some(({ shown }) => shown.info?.geometry === "point")
    ? [{ type: "Point", coordinates: identify.found.point }]
    : [],
);

/** It stays clear of the place that it tells of. */
const side = computed(() => (identify.found!.point[0] < view.place.centre[0] ? "right" : "left"));
</script>

<template>
  <aside
    v-if="identify.found"
    class="map-card"
    :style="{ [side]: '8px', top: view.compared ? '44px' : '8px' }"
    aria-label="At this place"
    aria-live="polite"
  >
    <header class="row">
      <span class="grow clipped muted">
        {{ positionText(identify.found.point, view.place.resolution, view.unit) }}
      </span>
      <IconButton :icon="X" label="Close" @click="identify.clear" />
    </header>
    <p v-if="identify.found.findings.length === 0">No layer has data here.</p>
    <section
      v-for="{ shown, hits } in identify.found.findings"
      :key="shown.id"
      :aria-label="shown.layer.name"
    >
      <h3 class="clipped" :title="shown.layer.name">{{ shown.layer.name }}</h3>
      <dl v-for="(hit, i) in hits.slice(0, 3)" :key="i">
        <template v-for="([name, text], j) in linesOf(shown, hit)" :key="j">
          <dt class="muted clipped" :title="name">{{ name }}</dt>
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
