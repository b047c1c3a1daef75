<script setup lang="ts">
import { defineAsyncComponent } from "vue";
import { useStepDialog } from "../workflows/step-dialog.ts";
import JobList from "./JobList.vue";
import { useToolDialog } from "./store.ts";
import ToolBox from "./ToolBox.vue";

const ToolDialog = defineAsyncComponent(() => import("./ToolDialog.vue"));

const dialog = useToolDialog();
const steps = useStepDialog();
</script>

<template>
  <aside class="panel">
    <ToolBox v-show="!dialog.form" class="fills" />
    <ToolDialog v-if="steps.opened" :form="steps.opened.form" :step="steps.opened" class="fills" />
    <ToolDialog v-else-if="dialog.form" :key="dialog.form.key" :form="dialog.form" class="fills" />
    <JobList />
  </aside>
</template>

<style scoped>
.fills {
  flex: 1;
  min-height: 0;
}
</style>
