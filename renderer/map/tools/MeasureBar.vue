<script setup lang="ts">
import { X } from "@lucide/vue";
import { refThrottled } from "@vueuse/core";
import { computed } from "vue";
import { useAnswer } from "../../platform/answer.ts";
import { api } from "../../platform/api.ts";
import IconButton from "../../shell/IconButton.vue";
import { areaText, lengthText } from "../readings.ts";
import { useMap } from "../store.ts";
import { useMapView } from "../view.ts";
import { HINTS, useTrace } from "./trace.ts";

const { closed } = defineProps<{ closed: boolean }>();
const [map, view] = [useMap(), useMapView()];
const quit = () => (map.tool = "identify");
const trace = useTrace(closed ? "polygon" : "line", { quit });
const line = refThrottled(
  computed(() => trace.live),
  80,
);

const { value: measured, problem } = useAnswer(
  () => (line.value.length > 1 ? { crs: view.crs, line: line.value, closed } : undefined),
  api.map.measure,
);
const unit = computed(() => (view.surface ? view.unit : (measured.value?.unit ?? "")));
</script>

<template>
  <div class="map-card map-prompt row">
    <output aria-label="Measurement">
      <template v-if="measured">
        <template v-if="closed"
          >Area <b>{{ areaText(measured.area, unit) }}</b>, perimeter
        </template>
        <template v-else>Length </template>
        <b>{{ lengthText(measured.length, unit) }}</b>
      </template>
      <template v-else>{{ problem ?? HINTS[trace.shape] }}</template>
    </output>
    <IconButton :icon="X" label="Stop measuring" @click="quit" />
  </div>
</template>
