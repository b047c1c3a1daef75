<script setup lang="ts">
// What is changed most often of a mesh, and so stands under its name in the list.
import { NCheckbox, NSelect } from "naive-ui";
import { computed } from "vue";
import type { MeshStyle } from "../../../app/contract/style.ts";
import type { Look } from "../../../app/graphics/map/look.ts";
import { datasetOptions, datasetWithRole } from "../../../app/graphics/map/mesh-styling.ts";
import { meshShown, toDataset } from "../../../app/graphics/map/mesh-styling.ts";

const { look } = defineProps<{ look: Look<MeshStyle> }>();
const emit = defineEmits<{ change: [Partial<MeshStyle>] }>();
const shown = computed(() => meshShown(look));
</script>

<template>
  <!-- In the list of layers, these keys would move or remove the layer. -->
  <div v-if="shown.dataset" class="controls" @keydown.stop @dblclick.stop>
    <NSelect
      size="tiny"
      role="group"
      aria-label="Dataset"
      :value="look.style.dataset"
      :options="datasetOptions(look.info)"
      :consistent-menu-width="false"
      :node-props="() => ({ role: 'option' })"
      @update:value="emit('change', toDataset($event))"
    />
    <NCheckbox
      size="small"
      title="Leaves out the places that are dry at this time"
      :checked="shown.question.wetOnly"
      @update:checked="emit('change', { wetOnly: $event })"
    >
      Wet only
    </NCheckbox>
    <NCheckbox
      v-if="datasetWithRole(look.info, 'velocity')"
      size="small"
      :checked="shown.arrows"
      @update:checked="emit('change', { arrows: $event })"
    >
      Arrows
    </NCheckbox>
    <NCheckbox
      v-if="shown.changes"
      size="small"
      :checked="shown.question.change"
      @update:checked="emit('change', { change: $event, wetOnly: undefined, scale: undefined })"
    >
      Change since the start
    </NCheckbox>
  </div>
</template>

<style scoped>
.controls {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 0;
}
.n-checkbox {
  font-size: 12px;
}
</style>
