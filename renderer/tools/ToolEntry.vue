<script setup lang="ts">
import type { ToolSpec } from "../../app/contract/tool.ts";
import { useToolDialog } from "./store.ts";

defineProps<{ tool: ToolSpec }>();
const dialog = useToolDialog();
</script>

<template>
  <button
    class="list-item"
    :data-tool="tool.id"
    :title="tool.summary"
    @click="dialog.open(tool.id)"
  >
    {{ tool.title }}
    <small class="muted two-lines">{{ tool.summary }}</small>
  </button>
</template>

<style scoped>
small {
  font-size: 12px;
  line-height: 1.3;
}
</style>
