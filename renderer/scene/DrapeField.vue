<script setup lang="ts">
// Chooses the raster whose colours lie on the surface.
import { computed } from "vue";
import ChoiceField from "../layers/style/ChoiceField.vue";
import { AS_MAP, useScene } from "./store.ts";

defineProps<{ label: string }>();
const scene = useScene();
const options = computed(() => [
  ...scene.rasters.map(({ id, layer }) => ({ value: id, label: layer.name })),
  { value: AS_MAP, label: "As on the map" },
]);
</script>

<template>
  <ChoiceField
    :label
    help="The raster that is draped over the surface, in the colours of its style."
    :value="scene.drapeId === AS_MAP ? AS_MAP : scene.drape?.id"
    :options
    @change="scene.drapeId = $event"
  />
</template>
