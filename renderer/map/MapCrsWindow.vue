<script setup lang="ts">
import { NButton } from "naive-ui";
import { ref } from "vue";
import type { Crs } from "../../app/contract/data.ts";
import CrsPicker from "../data/CrsPicker.vue";
import { useLayers } from "../layers/store.ts";
import { useProject } from "../project/store.ts";
import { onCommand } from "../shell/commands.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import { useMap } from "./store.ts";

const [store, layers, map] = [useProject(), useLayers(), useMap()];
const open = ref(false);
const chosen = ref<Crs | null>(null);
onCommand(
  "mapCrs",
  () => ([open.value, chosen.value] = [true, layers.crs ?? null]),
  () => !map.drawing,
);

function use(crs: Crs | null): void {
  store.edit("Change the map's CRS", (draft) => void (draft.crs = crs));
  open.value = false;
}
</script>

<template>
  <DialogWindow v-model:show="open" title="Map coordinate system" :width="480">
    <p style="margin-top: 0">
      Layers in other systems are transformed to this one for display. Their files stay as they are.
    </p>
    <CrsPicker v-model="chosen" />
    <template #footer>
      <NButton v-if="store.project.crs" @click="use(null)">Follow the layers</NButton>
      <span class="grow" />
      <NButton @click="open = false">Cancel</NButton>
      <NButton type="primary" :disabled="!chosen" @click="use(chosen)">Use it</NButton>
    </template>
  </DialogWindow>
</template>
