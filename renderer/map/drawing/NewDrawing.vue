<script setup lang="ts">
import { MapPin, Pentagon, Spline } from "@lucide/vue";
import { NButton } from "naive-ui";
import { ref } from "vue";
import { onCommand } from "../../shell/commands.ts";
import DialogWindow from "../../shell/DialogWindow.vue";
import { useMap, type DrawnGeometry } from "../store.ts";

const map = useMap();
const open = ref(false);
onCommand(
  "drawLayer",
  () => (open.value = true),
  () => !map.drawing,
);

const CHOICES = [
  { geometry: "point", icon: MapPin, label: "Points", example: "samples, gauges" },
  { geometry: "line", icon: Spline, label: "Lines", example: "ditches, transects" },
  { geometry: "polygon", icon: Pentagon, label: "Polygons", example: "plots, clip areas" },
] as const;

function start(geometry: DrawnGeometry): void {
  open.value = false;
  void map.drawLayer(geometry);
}
</script>

<template>
  <DialogWindow v-model:show="open" title="Draw a new layer" :width="440">
    <div class="row">
      <NButton
        v-for="{ geometry, icon, label, example } in CHOICES"
        :key="geometry"
        class="grow"
        style="height: 96px"
        @click="start(geometry)"
      >
        <span class="choice">
          <component :is="icon" :size="24" :stroke-width="1.5" />
          {{ label }}
          <small class="muted">{{ example }}</small>
        </span>
      </NButton>
    </div>
  </DialogWindow>
</template>

<style scoped>
.choice {
  display: grid;
  justify-items: center;
  gap: 7px;
}
</style>
