<script setup lang="ts">
// The line across a chart at the station that is pointed at: there, in another chart or on the map.
import { computed } from "vue";
import { formatFigure } from "../../app/common/numbers.ts";
import type { Axis } from "../../app/contract/chart.ts";
import type { Frame } from "../../app/graphics/charts/shapes.ts";
import { OVERLAY_COLOUR } from "../map/overlay.ts";
import { useTrackCursor, type Track } from "./track-cursor.ts";

const { track, axis, plot, pointed, pixelOf } = defineProps<{
  track: Track;
  axis: Axis;
  plot: Frame;
  pointed?: number;
  pixelOf: (x: number) => number;
}>();

const station = useTrackCursor(
  () => track,
  () => pointed,
);
const cursor = computed(() => {
  const value = station.value;
  if (value === undefined) return undefined;
  const left = pixelOf(value);
  if (!(left >= plot.x - 1 && left <= plot.x + plot.width + 1)) return undefined;
  return {
    text: axis.categories?.[Math.round(value)] ?? formatFigure({ ...axis, value }),
    style: { left: `${left}px`, top: `${plot.y}px`, height: `${plot.height}px` },
    isAtRight: left > plot.x + plot.width / 2,
  };
});
</script>

<template>
  <div
    v-if="cursor"
    class="track-cursor"
    :style="{ ...cursor.style, borderColor: OVERLAY_COLOUR }"
    aria-hidden="true"
  >
    <small :class="{ flipped: cursor.isAtRight }">{{ cursor.text }}</small>
  </div>
</template>

<style scoped>
.track-cursor {
  position: absolute;
  margin-left: -1px;
  border-left: 2px solid;
  pointer-events: none;
}
small {
  position: absolute;
  padding: 0 3px;
  background: var(--surface);
  white-space: nowrap;
}
.flipped {
  right: 2px;
}
</style>
