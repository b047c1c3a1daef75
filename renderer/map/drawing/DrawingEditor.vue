<script setup lang="ts">
// The strip under the map while a layer is being drawn or edited.
import { MousePointer2, PencilLine, Trash2 } from "@lucide/vue";
import { onKeyStroke } from "@vueuse/core";
import { NButton, NInput } from "naive-ui";
import { computed, onMounted, ref, watch, watchEffect } from "vue";
import { Refusal } from "../../../app/common/errors.ts";
import { guardUnfinished, openDrawing } from "../../project/unfinished.ts";
import { onCommand } from "../../shell/commands.ts";
import IconButton from "../../shell/IconButton.vue";
import { ask, whileBusy } from "../../shell/notices.ts";
import { useWrongField } from "../../shell/wrong-fields.ts";
import type { DrawRequest } from "../store.ts";
import { geometryOf, HINTS, useTrace } from "../tools/trace.ts";
import { useMapView } from "../view.ts";
import AttributeForm from "./AttributeForm.vue";
import { useDraftLayer } from "./draft-layer.ts";
import { useDraft } from "./draft.ts";

const { request } = defineProps<{ request: DrawRequest }>();
const view = useMapView();
const name = ref(request.name);
const changing = ref(request.layerId !== undefined);
const draft = useDraft(request, view.crs);
const { drawing, chosen, changed, canRedo } = draft;
const wrongField = useWrongField();

const featureAt = useDraftLayer(draft, changing);
const trace = useTrace(request.geometry, {
  done(points) {
    const shape = geometryOf(request.geometry, points);
    // The second click of a double click snaps to the point that the first has made.
    const isTwin =
      JSON.stringify(shape) === JSON.stringify(drawing.value.features.at(-1)?.geometry);
    if (!isTwin) draft.add(shape);
    trace.clear();
  },
  intercept(point) {
    if (changing.value) chosen.value = featureAt(point);
    return changing.value;
  },
});
watch(changing, () => trace.finish());
watch(changing, () => trace.clear());

const isStarted = computed(() => trace.points.length > 0);
const hasWork = computed(() => changed.value || isStarted.value);
const isEmpty = computed(
  () => !request.layerId && drawing.value.features.length === 0 && !trace.canFinish,
);
const hasChosen = computed(() => chosen.value in drawing.value.features);
const hint = computed(() => {
  if (!changing.value) return HINTS[request.geometry];
  return request.geometry === "point"
    ? "Click a point to choose it, and drag to move it."
    : "Drag a vertex, an edge or the chosen shape. Alt+click removes a vertex.";
});

onCommand(
  "undo",
  () => (isStarted.value ? trace.takeBack() : draft.undo()),
  () => hasWork.value,
);
onCommand("redo", draft.redo, () => canRedo.value);

onKeyStroke("Delete", () => hasChosen.value && draft.removeChosen(), { target: view.element });
guardUnfinished(() =>
  hasWork.value || wrongField.value
    ? {
        what: `The drawing "${name.value}" is not saved.`,
        finish: saveIfAny,
        abandon: () => request.answer(),
      }
    : undefined,
);
watchEffect((onCleanup) => {
  if (!changed.value) return;
  openDrawing.value = { ...drawing.value, name: name.value, crs: view.crs };
  onCleanup(() => (openDrawing.value = undefined));
});

onMounted(async () => {
  try {
    if (request.layerId) await whileBusy("Opening the drawing…", draft.load);
    changing.value = drawing.value.features.length > 0;
    view.element().focus();
  } catch (error) {
    request.answer();
    throw error;
  }
});

async function save(): Promise<void> {
  if (wrongField.value) throw new Refusal(`The drawing is not saved. ${wrongField.value}`);
  trace.finish();
  const title = name.value.trim() || request.name;
  request.answer(await whileBusy("Saving the drawing…", () => draft.save(title)));
}

async function saveIfAny(): Promise<void> {
  if (!isEmpty.value) await save();
}

async function discard(): Promise<void> {
  const detail = "What you have drawn or changed since it was last saved will be lost.";
  if (!hasWork.value || (await ask("Discard the drawing?", detail, ["Discard"]))) request.answer();
}
</script>

<template>
  <section class="map-dock" aria-label="Drawing">
    <div class="row tools">
      <IconButton
        :icon="PencilLine"
        label="Add shapes"
        :active="!changing"
        @click="changing = false"
      />
      <IconButton
        :icon="MousePointer2"
        label="Change shapes"
        :active="changing"
        @click="changing = true"
      />
      <IconButton
        :icon="Trash2"
        label="Delete the chosen shape"
        :disabled="!hasChosen"
        @click="draft.removeChosen"
      />
      <span class="grow clipped muted" :title="hint">{{ hint }}</span>
      <NInput
        v-model:value="name"
        size="small"
        style="width: 130px"
        :input-props="{ 'aria-label': 'Name of the layer' }"
      />
      <NButton size="small" @click="discard">Discard</NButton>
      <NButton size="small" type="primary" :disabled="isEmpty" @click="save"> Save layer </NButton>
    </div>
    <AttributeForm :draft="draft" />
  </section>
</template>

<style scoped>
section {
  padding: 6px 8px 0;
  background: var(--surface-raised);
}
.tools {
  gap: 4px;
}
</style>
