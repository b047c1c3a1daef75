<script setup lang="ts">
import { useElementSize } from "@vueuse/core";
import type MapBrowserEvent from "ol/MapBrowserEvent.js";
import { computed, onMounted, useTemplateRef, watchEffect } from "vue";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { AXES_MARGINS } from "./painting/axes.ts";
import { usePane } from "./pane.ts";
import SurfaceAxes from "./SurfaceAxes.vue";
import { useIdentify } from "./tools/identify.ts";
import { activeTrace, pointer } from "./tools/trace.ts";
import { useMapView } from "./view.ts";

const { stack } = defineProps<{ stack: ShownLayer[]; label: string }>();
const view = useMapView();
const identify = useIdentify();
const target = useTemplateRef("target");

function act(at: number[], adding: boolean): void {
  if (activeTrace.value) activeTrace.value.add(view.toData(at));
  else void identify.at(view.toData(at), stack, adding);
}

function handle({ type, coordinate, originalEvent }: MapBrowserEvent): boolean {
  const trace = activeTrace.value;
  if (type.startsWith("pointer")) pointer.value = view.toData(coordinate);
  if (type === "click") act(coordinate, originalEvent.shiftKey);
  if (trace?.shape === "extent") return trace.drag(type);
  // A double click ends a line, and must not zoom as well.
  return !(type === "dblclick" && (trace || performance.now() - lastTraced < 500));
}

let lastTraced = -Infinity;
watchEffect((onCleanup) => activeTrace.value && onCleanup(() => (lastTraced = performance.now())));

function onKey(event: KeyboardEvent): void {
  const trace = activeTrace.value;
  const atCentre = () => act(view.place.centre, event.shiftKey);
  const keys: Record<string, () => unknown> = {
    " ": atCentre,
    Enter: () => (trace?.canFinish ? trace.finish() : atCentre()),
    Backspace: () => trace?.takeBack(),
    Escape: () => (trace ? trace.cancel() : identify.clear()),
  };
  if (!(event.key in keys)) return;
  event.preventDefault();
  keys[event.key]();
}

const { map, busy } = usePane(() => stack, handle);
onMounted(() => map.setTarget(target.value!));
map.on("moveend", () => {
  if (!target.value?.matches(":hover")) pointer.value = undefined;
});

const { width, height } = useElementSize(target);
watchEffect(() => width.value > 0 && height.value > 0 && (view.size = [width.value, height.value]));
const inset = computed(() =>
  view.surface ? AXES_MARGINS.map((side) => `${side}px`).join(" ") : 0,
);
</script>

<template>
  <div class="pane" :class="{ surface: view.surface }">
    <SurfaceAxes v-if="view.surface" />
    <div
      ref="target"
      class="target"
      :class="{ tracing: activeTrace }"
      :style="{ inset }"
      tabindex="0"
      role="application"
      :aria-label="label"
      aria-description="The arrow keys pan, + and − zoom, and the space bar clicks at the centre."
      :aria-busy="busy"
      :data-extent="view.extent.join()"
      @keydown.self="onKey"
      @pointerleave="pointer = undefined"
    />
    <div class="crosshair" :style="{ inset }" />
    <div v-if="busy" class="working" />
    <slot />
  </div>
</template>

<style scoped>
.pane {
  position: relative;
  min-width: 0;
  overflow: hidden;
  background: var(--map-background);
}
.surface {
  background: var(--surface);
}
.target {
  position: absolute;
}
.tracing {
  cursor: crosshair;
}
.target :deep(.ol-box) {
  border: 2px solid var(--accent);
  background: var(--hover);
}
</style>
