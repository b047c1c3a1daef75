<script setup lang="ts">
import type { ToolSpec } from "../../app/contract/tool.ts";

defineProps<{ tool: ToolSpec }>();
</script>

<template>
  <article aria-label="Help" tabindex="0">
    <p>
      <b>{{ tool.summary }}</b>
    </p>
    <p v-for="(paragraph, i) in tool.help.split(/\n\s*\n/)" :key="i">{{ paragraph }}</p>
    <template v-if="tool.citations?.length">
      <h3>References</h3>
      <p v-for="citation in tool.citations" :key="citation">{{ citation }}</p>
    </template>
    <h3>In a terminal</h3>
    <code>thalweg run {{ tool.id }} --help</code>
  </article>
</template>

<style scoped>
p {
  margin: 0 0 10px;
  white-space: pre-line;
  overflow-wrap: anywhere;
}
h3,
b {
  margin: 14px 0 4px;
  font-size: 13px;
  font-weight: 600;
}
</style>
