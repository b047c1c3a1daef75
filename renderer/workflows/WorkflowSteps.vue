<script setup lang="ts">
// In a workflow's dialog: its diagram, from which a step's settings are opened.
import { nextTick, onMounted, useTemplateRef } from "vue";
import type { Workflow } from "../../app/contract/workflow.ts";
import { useForm } from "../tools/form.ts";
import { useStepDialog } from "./step-dialog.ts";
import WorkflowDiagram from "./WorkflowDiagram.vue";

defineProps<{ workflow: Workflow }>();

const [form, steps] = [useForm(), useStepDialog()];
const root = useTemplateRef("root");

onMounted(async () => {
  const { left } = steps;
  steps.left = undefined;
  // The dialog takes the keyboard first.
  await nextTick();
  if (left) root.value?.querySelector<HTMLElement>(`[data-step="${CSS.escape(left)}"]`)?.focus();
});
</script>

<template>
  <section ref="root" aria-label="Steps">
    <p><b>Steps</b> <small class="muted">Click one to see or change its settings.</small></p>
    <WorkflowDiagram :workflow hint="Click for its settings." @open="steps.open(form, $event)" />
  </section>
</template>

<style scoped>
section {
  margin-top: 8px;
  border-top: 1px solid var(--line);
}
p {
  margin: 8px 0;
}
b {
  margin-right: 4px;
  font-weight: 600;
}
small {
  font-size: 12px;
}
</style>
