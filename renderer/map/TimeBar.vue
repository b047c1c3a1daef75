<script setup lang="ts">
// The one time that all meshes show. It moves on only as fast as the map can draw.
import { Pause, Play } from "@lucide/vue";
import { promiseTimeout, until } from "@vueuse/core";
import { computed, nextTick, onScopeDispose, ref, watch } from "vue";
import { sharedSteps, timeText, timeValue } from "../../app/common/mesh-times.ts";
import { useProject } from "../project/store.ts";
import IconButton from "../shell/IconButton.vue";
import { useMapView } from "./view.ts";

/** The least time for which a step is shown while playing. */
const STEP_MS = 200;
/** A map that is out of sight never reports that it has drawn. */
const MOST_WAITED_MS = 5000;

const [store, view] = [useProject(), useMapView()];
const steps = computed(() => sharedSteps(view.inSight.flatMap(({ info }) => info?.mesh ?? [])));
const last = computed(() => steps.value.length - 1);
const current = computed(() => {
  const wanted = store.time === undefined ? Infinity : timeValue(store.time);
  const index = steps.value.findIndex((step) => timeValue(step) >= wanted);
  return index < 0 ? last.value : index;
});
// When other meshes come into sight, the time has to be one of their steps.
watch([steps, () => store.opening], () => {
  const isKnown = view.inSight.every(({ pending }) => !pending);
  if (store.time !== undefined && last.value > 0 && isKnown)
    store.time = steps.value[current.value];
});

async function show(index: number): Promise<void> {
  store.time = steps.value[index];
  await nextTick();
  const drawn = view.maps.map(
    (map) =>
      new Promise((resolve) => {
        map.once("rendercomplete", resolve);
        map.render();
      }),
  );
  await Promise.race([Promise.all(drawn), promiseTimeout(MOST_WAITED_MS)]);
}

/** Where the slider is, while the map is still catching up with it. */
const wanted = ref<number>();
const position = computed(() => Math.min(wanted.value ?? current.value, last.value));
const playing = ref<symbol>();
const stop = () => (playing.value = undefined);

async function slide(index: number): Promise<void> {
  stop();
  const isFollowing = wanted.value !== undefined;
  wanted.value = index;
  if (isFollowing) return;
  for (let shown = -1; shown !== wanted.value;) await show((shown = wanted.value));
  wanted.value = undefined;
}

async function play(): Promise<void> {
  const own = (playing.value = Symbol());
  let next = position.value < last.value ? position.value + 1 : 0;
  await until(wanted).toBeUndefined();
  for (; playing.value === own && next <= last.value; next++) {
    await Promise.all([show(next), promiseTimeout(STEP_MS)]);
  }
  if (playing.value === own) stop();
}
const toggle = () => (playing.value ? stop() : play());

watch(() => store.opening, stop);
onScopeDispose(stop);
</script>

<template>
  <div v-if="last > 0" class="row time-bar map-dock" role="group" aria-label="Time of the meshes">
    <IconButton
      :icon="playing ? Pause : Play"
      :label="playing ? 'Pause' : 'Play'"
      @click="toggle"
    />
    <input
      class="grow"
      type="range"
      aria-label="Time"
      :aria-valuetext="timeText(steps[position])"
      :max="last"
      :value="position"
      @input="slide(($event.target as HTMLInputElement).valueAsNumber)"
      @keydown.space.prevent="toggle"
    />
    <span class="time">{{ timeText(steps[position]) }}</span>
    <span class="muted count">{{ position + 1 }} of {{ steps.length }}</span>
  </div>
</template>

<style scoped>
.time-bar {
  padding: 2px 12px 2px 6px;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
input {
  min-width: 0;
  accent-color: var(--accent);
}
/* The slider must keep its length while it is dragged. */
.time {
  min-width: 19ch;
  text-align: right;
}
.count {
  min-width: 10ch;
  text-align: right;
}
</style>
