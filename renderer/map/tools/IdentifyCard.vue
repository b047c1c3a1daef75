<script setup lang="ts">
import { computed } from "vue";
import { useOverlay } from "../overlay.ts";
import { positionText } from "../readings.ts";
import { useMapView } from "../view.ts";
import { linesOf } from "./hit-lines.ts";
import { useIdentify } from "./identify.ts";
import ReadoutCard from "./ReadoutCard.vue";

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
  <ReadoutCard
    v-if="identify.found"
    :style="{ [side]: '8px', top: view.compared ? '44px' : '8px' }"
    :place="positionText(identify.found.point, view.place.resolution, view.unit)"
    :readings="
      identify.found.findings.map(({ shown, hits }) => ({
        name: shown.layer.name,
        hits: hits.map((hit) => linesOf(shown, hit)),
      }))
    "
    @close="identify.clear"
  />
</template>
