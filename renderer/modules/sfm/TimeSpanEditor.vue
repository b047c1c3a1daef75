<script setup lang="ts">
// The start of a time span, under a chart of the flight on which a drag sets both of its ends. The
// tool's preview gives the chart, and the time from which that counts.
import { NButton } from "naive-ui";
import { computed, ref, useTemplateRef } from "vue";
import type { Chart } from "../../../app/contract/chart.ts";
import type { FlightPreview } from "../../../app/modules/sfm/shared/flight.ts";
import ChartCanvas from "../../charts/ChartCanvas.vue";
import type { ControlEmits, ControlProps } from "../../tools/fields/control.ts";
import NumberControl from "../../tools/fields/NumberControl.vue";
import { useForm } from "../../tools/form.ts";
import { usePreviewData } from "../../tools/editors/typed-data.ts";

const props = defineProps<ControlProps<"number">>();
const emit = defineEmits<ControlEmits>();

const END = "endTime";
const LEAST_DRAG_PIXELS = 4;

const form = useForm();
const canvas = useTemplateRef("canvas");
const flight = usePreviewData<FlightPreview>();
/** In pixels from the chart's left side. */
const drag = ref<{ from: number; to: number }>();

const ends = computed(() => [props.modelValue, form.values.value[END]]);
const chart = computed((): Chart | undefined => {
  if (!flight.value) return undefined;
  const { chart: whole, start } = flight.value;
  const rules = ends.value.flatMap((time, i) =>
    typeof time === "number"
      ? [{ axis: "x" as const, value: time - start, label: i ? "end" : "start" }]
      : [],
  );
  return { ...whole, rules };
});

const pixelOf = ({ clientX, currentTarget }: PointerEvent) =>
  clientX - (currentTarget as HTMLElement).getBoundingClientRect().left;

function begin(event: PointerEvent): void {
  (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
  drag.value = { from: pixelOf(event), to: pixelOf(event) };
}

function setSpan(start?: number, end?: number): void {
  emit("update:modelValue", start);
  form.set(END, end);
}

function finish(): void {
  const { from = 0, to = 0 } = drag.value ?? {};
  drag.value = undefined;
  if (Math.abs(to - from) < LEAST_DRAG_PIXELS) return;
  const timeAt = (pixel: number) =>
    Math.round(10 * (flight.value!.start + canvas.value!.fromPixel([pixel, 0])[0])) / 10;
  setSpan(timeAt(Math.min(from, to)), timeAt(Math.max(from, to)));
}
</script>

<template>
  <div>
    <div
      v-if="chart"
      class="flight"
      @pointerdown="begin"
      @pointermove="drag && (drag.to = pixelOf($event))"
      @pointerup="finish"
      @pointercancel="drag = undefined"
    >
      <ChartCanvas ref="canvas" :chart="chart" />
      <div
        v-if="drag"
        class="span"
        :style="{
          left: `${Math.min(drag.from, drag.to)}px`,
          width: `${Math.abs(drag.to - drag.from)}px`,
        }"
      />
    </div>
    <p v-if="chart" class="aside muted caption">{{ chart.caption }}</p>
    <div class="row">
      <NumberControl
        class="grow"
        :spec="spec"
        :model-value="modelValue"
        @update:model-value="emit('update:modelValue', $event)"
      />
      <NButton v-if="ends.some((end) => end !== undefined)" size="small" @click="setSpan()">
        Whole flight
      </NButton>
    </div>
  </div>
</template>

<style scoped>
.flight {
  position: relative;
  height: 150px;
  margin-bottom: 4px;
  overflow: hidden;
  touch-action: none;
}
.flight :deep(div) {
  cursor: col-resize !important;
}
.caption {
  padding-bottom: 4px;
}
.span {
  position: absolute;
  inset-block: 0;
  background: var(--accent);
  opacity: 0.2;
  pointer-events: none;
}
</style>
