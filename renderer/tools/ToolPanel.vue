<script setup lang="ts">
import { defineAsyncComponent } from "vue";
import JobList from "./JobList.vue";
import { useToolDialog } from "./store.ts";
import ToolBox from "./ToolBox.vue";

const ToolDialog = defineAsyncComponent(() => import("./ToolDialog.vue"));

const dialog = useToolDialog();
</script>

<template>
  <aside class="panel">
    <ToolBox v-show="!dialog.form" class="fills" />
    <ToolDialog v-if="dialog.form" :key="dialog.form.tool.id" :form="dialog.form" class="fills" />
    <JobList />
  </aside>
</template>

<style scoped>
.fills {
  flex: 1;
  min-height: 0;
}
</style>
