<script setup lang="ts">
// The curves of one input, with handles to drag and their numbers to type.
import { computed, shallowRef, useTemplateRef } from "vue";
import type { Json, Point } from "../../../app/contract/data.ts";
import { asList } from "../../../app/common/form-values.ts";
import {
  CURVES,
  handlesOf,
  membershipChart,
  panelAxis,
  type CurveKey,
  type Memberships,
  type Panel,
} from "../../../app/modules/riverbed/shared/memberships.ts";
import type { Params } from "../../../app/contract/param-spec.ts";
import ChartCanvas from "../../charts/ChartCanvas.vue";
import TypedValue from "../../tools/fields/TypedValue.vue";
import { withHandleAt } from "./curve-sets.ts";

/** `typed` is what the boxes hold, which may not be curves yet. */
const props = defineProps<{
  panel: Panel;
  memberships: Memberships;
  typed: Params;
  ticks?: number[];
}>();
const emit = defineEmits<{ change: [key: CurveKey, curve: Json] }>();

const plot = useTemplateRef("plot");
const canvas = useTemplateRef("canvas");
/** The axis keeps still under a dragged point. */
const heldAxis = shallowRef<Panel["axis"]>();
const axis = computed(
  () => heldAxis.value ?? panelAxis(props.panel, props.memberships, props.ticks),
);

/** The same chart stays the same object, so that a drag redraws only its own panel. */
const chartText = computed(() => {
  const whole = membershipChart(props.panel, props.memberships, props.ticks, axis.value);
  const series = whole.series.map((each) => ({ ...each, name: undefined }));
  return JSON.stringify({ ...whole, series });
});
const chart = computed(() => JSON.parse(chartText.value));

const handles = shallowRef<{ key: CurveKey; index: number; pixel: Point }[]>([]);
function placeHandles(): void {
  handles.value = props.panel.curves.flatMap((key) =>
    handlesOf(props.memberships, key)
      .map((point, index) => ({ key, index, pixel: canvas.value!.toPixel(point) }))
      .filter(({ pixel }) => pixel.every(Number.isFinite)),
  );
}

function grab({ target, pointerId }: PointerEvent): void {
  (target as Element).setPointerCapture(pointerId);
  heldAxis.value = axis.value;
}

function drag(key: CurveKey, index: number, { clientX, clientY }: PointerEvent): void {
  if (!heldAxis.value) return;
  const { left, top } = plot.value!.getBoundingClientRect();
  const [x, mu] = canvas.value!.fromPixel([clientX - left, clientY - top]);
  const { min, max } = heldAxis.value;
  const point: Point = [Math.min(max, Math.max(min, x)), mu];
  emit("change", key, withHandleAt(props.memberships, key, index, point));
}

const numbersOf = (key: CurveKey) => asList(props.typed[key]).flatMap(asBoxes);
const asBoxes = (part: Json) => (Array.isArray(part) ? part : [part]);
const placesOf = (key: CurveKey) =>
  key === "moderate"
    ? ["mean", "spread"]
    : ["first value", "first membership", "second value", "second membership"];

function type(key: CurveKey, at: number, value: Json | undefined): void {
  const numbers = placesOf(key).map((_, i) => (i === at ? value : numbersOf(key)[i]) ?? null);
  emit("change", key, key === "moderate" ? numbers : [numbers.slice(0, 2), numbers.slice(2)]);
}

const prefixOf = (place: string) =>
  place.endsWith("membership") ? "μ" : place.endsWith("value") ? undefined : place;
</script>

<template>
  <section class="curve-panel" :aria-label="panel.axis.label">
    <div ref="plot" class="plot">
      <ChartCanvas ref="canvas" :chart="chart" @drawn="placeHandles" />
      <span
        v-for="{ key, index, pixel } in handles"
        :key="`${key} ${index}`"
        class="handle"
        :data-handle="`${key} ${index + 1}`"
        :title="`Drag to change: ${CURVES[key].label}`"
        :style="{ left: `${pixel[0]}px`, top: `${pixel[1]}px`, color: CURVES[key].colour }"
        @pointerdown.prevent="grab"
        @pointermove="drag(key, index, $event)"
        @lostpointercapture="heldAxis = undefined"
      />
    </div>
    <div v-for="key in panel.curves" :key="key" class="curve">
      <small class="name" :style="{ borderColor: CURVES[key].colour }">{{
        CURVES[key].label
      }}</small>
      <TypedValue
        v-for="(place, i) in placesOf(key)"
        :key="place"
        size="tiny"
        :class="{ wide: key === 'moderate' }"
        :label="`${CURVES[key].label}: ${place}`"
        :prefix="prefixOf(place)"
        :model-value="numbersOf(key)[i]"
        @update:model-value="type(key, i, $event)"
      />
    </div>
  </section>
</template>

<style scoped>
.curve-panel {
  display: flex;
  flex-direction: column;
  gap: 3px;
}
.plot {
  position: relative;
  flex: 1;
}
.handle {
  position: absolute;
  width: 16px;
  height: 16px;
  margin: -8px;
  border: 3px solid;
  border-radius: 50%;
  background: var(--surface);
  cursor: grab;
  touch-action: none;
}
.handle:active {
  cursor: grabbing;
}
.curve {
  display: grid;
  grid-template-columns: 120px repeat(4, minmax(0, 1fr));
  align-items: center;
  gap: 3px;
}
.name {
  padding-left: 5px;
  border-left: 4px solid;
  font-size: 11px;
  line-height: 1.05;
}
.wide {
  grid-column: span 2;
}
</style>
