<script setup lang="ts">
import { Download, FolderOpen, Map as MapIcon, Table2 } from "@lucide/vue";
import { traitsOf } from "../../app/contract/data.ts";
import { isLayerKind } from "../../app/common/project-edits.ts";
import type { Run } from "../../app/contract/project.ts";
import { desktop } from "../platform/api.ts";
import { useHealth } from "../project/health.ts";
import IconButton from "../shell/IconButton.vue";
import { saveCopy, showOnMap, showTable } from "./run-actions.ts";

defineProps<{ run: Run }>();
const health = useHealth();
</script>

<template>
  <div
    v-for="(output, name) in run.outputs"
    :key="name"
    class="row"
    role="group"
    :aria-label="output.label"
  >
    <span class="grow clipped" :title="`${output.label}\n${output.path}`">{{ output.label }}</span>
    <span v-if="health.isMissing(output.path)" class="muted">file is gone</span>
    <template v-else>
      <IconButton
        v-if="traitsOf(output).hasTable"
        :icon="Table2"
        label="Open its table"
        @click="showTable(run, name)"
      />
      <IconButton
        v-if="isLayerKind(output.kind) && !traitsOf(output).listedOnly"
        :icon="MapIcon"
        label="Show it on the map"
        @click="showOnMap(run, name)"
      />
      <IconButton :icon="Download" label="Save a copy" @click="saveCopy(output)" />
      <IconButton
        v-if="desktop"
        :icon="FolderOpen"
        label="Show it in its folder"
        @click="desktop.showInFolder(output.path)"
      />
    </template>
  </div>
</template>

<style scoped>
.row {
  gap: 0;
  height: 26px;
}
</style>
