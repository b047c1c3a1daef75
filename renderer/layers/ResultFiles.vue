<script setup lang="ts">
// The files of results that a layer reads besides its own.
import { FileClock, X } from "@lucide/vue";
import { baseName } from "../../app/common/paths.ts";
import type { Layer } from "../../app/contract/project.ts";
import { useProject } from "../project/store.ts";

const { layer } = defineProps<{ layer: Layer; tabindex: number }>();
const store = useProject();

function remove(file: string): void {
  const { results = [], ...source } = layer.source;
  const kept = results.filter((other) => other !== file);
  store.editLayer(layer.id, `Remove ${baseName(file)}`, {
    source: kept.length > 0 ? { ...source, results: kept } : source,
  });
}
</script>

<template>
  <div v-for="file in layer.source.results" :key="file" class="row muted" :title="file">
    <FileClock :size="12" />
    <span class="grow clipped">{{ baseName(file) }}</span>
    <button :tabindex :aria-label="`Remove ${baseName(file)} from the layer`" @click="remove(file)">
      <X :size="12" />
    </button>
  </div>
</template>

<style scoped>
.row {
  gap: 5px;
}
button {
  display: flex;
  padding: 2px;
  border: 0;
  background: none;
  color: inherit;
  cursor: pointer;
}
</style>
