<script lang="ts">
import { ref } from "vue";

/** The dialog's lists of markers are all picked together, each on its own surface. */
const picking = ref(false);
</script>

<script setup lang="ts">
import { MousePointerClick } from "@lucide/vue";
import { onKeyStroke } from "@vueuse/core";
import { NButton } from "naive-ui";
import { computed, onScopeDispose, watch, watchEffect } from "vue";
import type { Json, Point } from "../../../app/contract/data.ts";
import { asList } from "../../../app/common/form-values.ts";
import { useMap } from "../../map/store.ts";
import { useMapView } from "../../map/view.ts";
import { useProject } from "../../project/store.ts";
import FigureList from "../../results/FigureList.vue";
import type { ControlEmits, ControlProps } from "../../tools/fields/control.ts";
import { showInput } from "../../tools/fields/places.ts";
import PointsControl from "../../tools/fields/PointsControl.vue";
import { useForm } from "../../tools/form.ts";
import { editMarkers, showMarkers } from "./marker-layer.ts";

const props = defineProps<ControlProps<"points">>();
const emit = defineEmits<ControlEmits>();
const [store, form, view, map] = [useProject(), useForm(), useMapView(), useMap()];

/** The lists of markers with the inputs that they lie on, in the order of their panes. */
const lists = Object.entries(form.tool.params).flatMap(([name, spec]) =>
  spec.kind === "points" && spec.editor === props.spec.editor ? [{ name, of: spec.of! }] : [],
);
const inputs = lists.map(({ of }) => of);
const headlines = computed(() => form.preview.value?.figures?.filter(({ headline }) => headline));
const isFirst = props.spec.of === inputs[0];

const isPoint = (value: Json): value is Point =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
const markers = computed(() => asList(props.modelValue).filter(isPoint));

/** The pane that shows this list's surface. Where both do, each list has its own side. */
const pane = computed(() => {
  const path = form.pathOf(props.spec.of!);
  const own = view.maps.filter((_, side) =>
    view.panes[side]?.some(({ layer }) => layer.source.path === path),
  );
  return own[!isFirst && path === form.pathOf(inputs[0]) ? 1 : 0];
});

watchEffect((onCleanup) => pane.value && onCleanup(showMarkers(pane.value, markers.value)));
watch([pane, picking], ([shown, on], _before, onCleanup) => {
  const set = (points: Point[]) => emit("update:modelValue", points.length ? points : undefined);
  if (shown && on) onCleanup(editMarkers(shown, () => markers.value, set));
});

function toggle(): void {
  picking.value = !picking.value;
  if (!picking.value) return;
  map.cancelPick();
  const [left, right] = inputs.map((name) => showInput(form, name));
  if (left && right) map.sideBySide(left, right);
}

const stop = () => void (picking.value = false);
onKeyStroke("Escape", stop);
watch(
  () => map.picking,
  (other) => other && stop(),
);
watch(() => store.project.runs.length, stop);
onScopeDispose(stop);
</script>

<template>
  <div v-if="isFirst" class="picker">
    <div class="row">
      <NButton
        class="grow"
        size="small"
        :type="picking ? 'primary' : 'default'"
        :disabled="!form.pathOf(spec.of!)"
        @click="toggle"
      >
        <template #icon><MousePointerClick :size="15" /></template>
        {{ picking ? "Stop picking" : "Pick on the surfaces" }}
      </NButton>
      <NButton size="small" @click="lists.forEach(({ name }) => form.set(name, undefined))"
        >Clear all</NButton
      >
    </div>
    <p v-if="picking" class="aside muted" role="status">
      Click to add a marker, drag it to move it, and Shift-click to delete it.
    </p>
    <FigureList v-if="headlines" :figures="headlines" />
  </div>
  <PointsControl v-bind="props" @update:model-value="emit('update:modelValue', $event)" />
</template>

<style scoped>
.picker {
  margin-bottom: 4px;
}
</style>
