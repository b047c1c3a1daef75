<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import type { MeshStyle } from "../../../app/contract/style.ts";
import type { Look } from "../../../app/graphics/map/look.ts";
import { findDataset, meshStyling } from "../../../app/graphics/map/mesh-styling.ts";
import MeshControls from "./MeshControls.vue";
import ScaleForm from "./ScaleForm.vue";
import StyleField from "./StyleField.vue";
import TextInput from "./TextInput.vue";

defineProps<{ look: Look<MeshStyle> }>();
const emit = defineEmits<{ change: [Partial<MeshStyle>] }>();
</script>

<template>
  <MeshControls :look @change="emit('change', $event)" />
  <ScaleForm
    :scale="look.style.scale"
    :statistics="look.statistics.get(meshStyling.colouredBy(look.style)!)"
    @change="emit('change', { scale: $event })"
  />
  <h3>Display</h3>
  <NCheckbox
    :checked="look.style.edges !== false"
    @update:checked="emit('change', { edges: $event })"
  >
    Edges when zoomed in
  </NCheckbox>
  <StyleField label="Unit" help="For the legend.">
    <TextInput
      label="Unit"
      :value="look.style.unit"
      :placeholder="findDataset(look.info, look.style.dataset)?.unit"
      @change="emit('change', { unit: $event })"
    />
  </StyleField>
</template>
