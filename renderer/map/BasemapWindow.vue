<script setup lang="ts">
import { NButton, NInput } from "naive-ui";
import { computed, ref, watch } from "vue";
import { useProject } from "../project/store.ts";
import { onCommand } from "../shell/commands.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import { showError } from "../shell/notices.ts";
import { useMap } from "./store.ts";
import { useBasemap } from "./use-basemap.ts";
import { useMapView } from "./view.ts";

const OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";

const [store, map, view, basemap] = [useProject(), useMap(), useMapView(), useBasemap()];
const open = ref(false);
const address = ref("");
onCommand("basemap", () => {
  [open.value, address.value] = [true, store.project.basemap ?? OPENSTREETMAP];
});
watch(
  () => basemap.problem,
  (problem) =>
    problem && showError(new Error(`The basemap cannot be fitted to this map. ${problem}`)),
);

const objection = computed(() => {
  if (!view.crs) return "The map has no coordinate system yet, so a basemap has no place on it.";
  const parts = [/^\s*https?:\/\//, /\{z\}/, /\{x\}/, /\{-?y\}/];
  return parts.every((part) => part.test(address.value))
    ? undefined
    : "The address must start with https:// or http://, and hold {z}, {x} and {y}.";
});

function switchTo(on: boolean): void {
  if (on) store.edit("Choose a basemap", (draft) => void (draft.basemap = address.value.trim()));
  [map.basemapOn, open.value] = [on, false];
}
</script>

<template>
  <DialogWindow v-model:show="open" title="Basemap" :width="480">
    <p style="margin-top: 0">
      A basemap's pictures come from the internet, so its server learns which area you look at.
      Nothing else in Thalweg uses the network. It is off again whenever a project is opened.
    </p>
    <NInput v-model:value="address" :input-props="{ 'aria-label': 'Address of the XYZ tiles' }" />
    <p v-if="objection" class="problem">{{ objection }}</p>
    <template #footer>
      <NButton v-if="map.basemapOn" @click="switchTo(false)">Switch off</NButton>
      <span class="grow" />
      <NButton @click="open = false">Cancel</NButton>
      <NButton type="primary" :disabled="!!objection" @click="switchTo(true)">Switch on</NButton>
    </template>
  </DialogWindow>
</template>
