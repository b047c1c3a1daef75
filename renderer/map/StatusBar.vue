<script setup lang="ts">
import { Globe } from "@lucide/vue";
import { computed } from "vue";
import { runCommand } from "../shell/commands.ts";
import { positionText } from "./readings.ts";
import { scaleBarOf } from "../../app/graphics/map/scale-bar.ts";
import { pointer } from "./tools/trace.ts";
import { useMapView } from "./view.ts";

const { isEmpty } = defineProps<{ isEmpty: boolean }>();
const view = useMapView();
const scale = computed(() =>
  view.ground && !view.surface && !isEmpty
    ? scaleBarOf(view.ground, view.place.resolution, 110)
    : undefined,
);
const code = computed(() => (/^\w+:\S+$/.test(view.crs ?? "") ? view.crs : view.ground?.name));
</script>

<template>
  <footer class="row muted">
    <span v-if="scale" class="row scale" role="img" :aria-label="`Scale bar of ${scale.label}`">
      <span class="bar" :style="{ width: `${scale.pixels}px` }" />
      {{ scale.label }}
    </span>
    <output class="grow clipped" aria-label="Coordinates" aria-live="off">
      {{
        isEmpty
          ? ""
          : positionText(
              pointer ?? view.toData(view.place.centre),
              view.place.resolution,
              view.unit,
            )
      }}
    </output>
    <button
      v-if="!view.surface"
      class="row list-item"
      :title="`${view.ground?.name}. Click to change the map's coordinate system.`"
      @click="runCommand('mapCrs')"
    >
      <Globe :size="13" />
      <span class="clipped">{{ code }}</span>
    </button>
  </footer>
</template>

<style scoped>
footer {
  flex: none;
  height: 24px;
  padding-left: 12px;
  border-top: 1px solid var(--line);
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
.bar {
  height: 6px;
  border: 1.5px solid;
  border-top: 0;
}
output {
  padding-right: 12px;
  text-align: right;
}
button {
  gap: 5px;
  width: auto;
  max-width: 40%;
  padding: 2px 12px;
  border-left: 1px solid var(--line);
}
</style>
