<script setup lang="ts">
// Takes the list's place, so that the map stays in sight and follows each change.
import { ArrowLeft, RotateCcw } from "@lucide/vue";
import { computed, onMounted, useTemplateRef } from "vue";
import { useProject } from "../../project/store.ts";
import IconButton from "../../shell/IconButton.vue";
import { restyle } from "../actions.ts";
import OpacitySlider from "../OpacitySlider.vue";
import type { ShownLayer } from "../shown-layer.ts";
import { useLayers } from "../store.ts";
import StyleField from "./StyleField.vue";

const { shown } = defineProps<{ shown: ShownLayer }>();
const store = useProject();
const layers = useLayers();
const head = useTemplateRef("head");
onMounted(() => head.value?.querySelector("button")?.focus());

/** That of the tool which made the layer, or else none. */
const original = computed(() => {
  const { origin } = shown.layer;
  return store.project.runs.find(({ id }) => id === origin?.run)?.outputs[origin!.output]?.style;
});
</script>

<template>
  <section class="panel" aria-label="Style">
    <header ref="head" class="panel-head">
      <IconButton :icon="ArrowLeft" label="Back to the layers" @click="layers.open = undefined" />
      <h2 class="clipped" :title="shown.layer.name">{{ shown.layer.name }}</h2>
      <IconButton
        :icon="RotateCcw"
        label="Go back to the first style"
        @click="store.editLayer(shown.id, 'Reset the style', { style: original })"
      />
    </header>
    <div class="panel-body">
      <p v-if="shown.problem" class="problem">{{ shown.problem }}</p>
      <component
        :is="shown.kind.display!.form"
        v-if="shown.look && shown.info"
        :look="shown.look"
        @change="restyle(shown, $event)"
      />
      <StyleField label="Opacity"><OpacitySlider :layer="shown.layer" /></StyleField>
    </div>
  </section>
</template>

<style scoped>
header {
  padding-left: 6px;
}
.panel-body {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 6px;
  padding: 10px 12px;
}
.panel-body :deep(h3) {
  margin: 6px 0 0;
  padding-top: 8px;
  border-top: 1px solid var(--line);
  font-size: 12px;
  font-weight: 600;
}
</style>
