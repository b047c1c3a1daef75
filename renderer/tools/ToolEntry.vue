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
    <small class="muted clipped">{{ tool.summary }}</small>
  </button>
</template>

<style scoped>
small {
  display: block;
  font-size: 12px;
}
</style>
