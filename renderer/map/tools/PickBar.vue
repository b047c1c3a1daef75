<script setup lang="ts">
// Marks the shape that a dialog has asked for.
import { onKeyStroke } from "@vueuse/core";
import { NButton } from "naive-ui";
import { onBeforeUnmount, onMounted, watch } from "vue";
import type { Point } from "../../../app/contract/data.ts";
import { api } from "../../platform/api.ts";
import type { PickRequest } from "../store.ts";
import { useMapView } from "../view.ts";
import { HINTS, useTrace } from "./trace.ts";

const { request } = defineProps<{ request: PickRequest }>();
const view = useMapView();

/** A box is another box in another CRS, so it is the bounds of its four corners that count. */
async function answer(marked: Point[]): Promise<void> {
  const { shape, crs: to } = request;
  const [first, second] = marked;
  const points: Point[] =
    shape === "extent" ? [first, second, [first[0], second[1]], [second[0], first[1]]] : marked;
  const moved = await api.map.transform({ points, from: view.crs, to });
  const corner = (pick: (...values: number[]) => number) =>
    [0, 1].map((axis) => pick(...moved.map((point) => point[axis]))) as Point;
  request.answer(shape === "extent" ? [corner(Math.min), corner(Math.max)] : moved);
}

const trace = useTrace(request.shape, { done: answer });
watch(
  () => request,
  () => trace.clear(),
);
onKeyStroke("Escape", () => request.answer());

const asker = document.activeElement as HTMLElement | null;
onMounted(() => view.element().focus());
onBeforeUnmount(() => asker?.focus());
</script>

<template>
  <div class="map-card map-prompt row" role="status">
    {{ HINTS[request.shape] }}
    <NButton
      v-if="request.shape !== 'point' && request.shape !== 'extent'"
      size="small"
      type="primary"
      :disabled="!trace.canFinish"
      @click="trace.finish()"
    >
      Done
    </NButton>
    <NButton size="small" @click="request.answer()">Cancel</NButton>
  </div>
</template>
