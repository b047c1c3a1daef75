<script setup lang="ts">
import { NButton } from "naive-ui";
import { ref } from "vue";
import CrsPicker from "../data/CrsPicker.vue";
import { useMap } from "../map/store.ts";
import { useProject } from "../project/store.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import type { ShownLayer } from "./shown-layer.ts";
import { useSourceInfo } from "./source-info.ts";
import { useLayers } from "./store.ts";

const { shown } = defineProps<{ shown: ShownLayer }>();
const layers = useLayers();
const chosen = ref(shown.layer.source.crs ?? shown.info?.crs ?? null);
const { info: own } = useSourceInfo(() => ({ ...shown.layer.source, crs: undefined }));

function declare(crs: string | undefined): void {
  useProject().editLayer(shown.id, "Declare the CRS", { source: { ...shown.layer.source, crs } });
  useMap().zoomToLayer(shown.id);
  layers.open = undefined;
}
</script>

<template>
  <DialogWindow
    show
    :title="`Declare the CRS of ${shown.layer.name}`"
    :width="480"
    @update:show="layers.open = undefined"
  >
    <p style="margin-top: 0">
      This says what the layer's coordinates are in. No number and no file is changed. To transform
      the coordinates into another system, use Reproject.
    </p>
    <CrsPicker v-model="chosen" />
    <p v-if="own" class="muted">
      The file itself names {{ own.crsName ?? "no coordinate system" }}.
    </p>
    <template #footer>
      <NButton v-if="shown.layer.source.crs" @click="declare(undefined)">Take it back</NButton>
      <span class="grow" />
      <NButton @click="layers.open = undefined">Cancel</NButton>
      <NButton type="primary" :disabled="!chosen" @click="declare(chosen!)">Declare</NButton>
    </template>
  </DialogWindow>
</template>
