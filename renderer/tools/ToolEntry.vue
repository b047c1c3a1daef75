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
    <span class="row">
      <span class="grow title">{{ tool.title }}</span>
      <small v-if="$slots.default" class="muted aside"><slot /></small>
    </span>
    <small class="muted two-lines">{{ tool.summary }}</small>
  </button>
</template>

<style scoped>
.row {
  align-items: baseline;
}
.title {
  font-weight: 500;
}
.aside {
  max-width: 45%;
  font-size: 11px;
  text-align: right;
}
small {
  font-size: 12px;
  line-height: 1.3;
}
</style>
