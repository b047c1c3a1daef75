<script setup lang="ts">
import { computed } from "vue";
import type { Layer } from "../../app/contract/project.ts";
import { useProject } from "../project/store.ts";

const props = defineProps<{ layer: Layer }>();
const store = useProject();
const percent = computed({
  get: () => Math.round(100 * props.layer.opacity),
  set(value) {
    const { id } = props.layer;
    store.editLayer(id, "Change the opacity", { opacity: value / 100 }, `${id} opacity`);
  },
});
</script>

<template>
  <span class="row grow opacity" title="Opacity">
    <input v-model.number="percent" class="grow" type="range" step="5" aria-label="Opacity" />
    <small class="muted">{{ percent }}%</small>
  </span>
</template>

<style scoped>
.opacity {
  gap: 4px;
  margin-right: 4px;
}
input {
  width: 0;
  margin: 0;
  accent-color: var(--accent);
}
small {
  width: 32px;
}
</style>
