<script setup lang="ts">
// The commands for the user's own workflows, and the windows that they open.
import { defineAsyncComponent } from "vue";
import { chooseFiles } from "../platform/files.ts";
import { useLifecycle } from "../project/lifecycle.ts";
import { useResults } from "../results/store.ts";
import { onCommand } from "../shell/commands.ts";
import { addWorkflowFile } from "./files.ts";
import { useWorkflows } from "./store.ts";

const SaveWorkflow = defineAsyncComponent(() => import("./SaveWorkflow.vue"));
const RenameWorkflow = defineAsyncComponent(() => import("./RenameWorkflow.vue"));

const workflows = useWorkflows();
const results = useResults();

onCommand(
  "saveWorkflow",
  () => workflows.startSaving(results.run!),
  () => results.run !== undefined,
);
onCommand("addWorkflow", async () => {
  const [path] = await chooseFiles({ title: "Add a workflow", mode: "file", extensions: ["json"] });
  if (!path) return;
  await addWorkflowFile(path);
  useLifecycle().welcoming = false;
});
</script>

<template>
  <SaveWorkflow
    v-if="workflows.saving"
    :steps="workflows.saving"
    @done="workflows.saving = undefined"
  />
  <RenameWorkflow
    v-if="workflows.renaming"
    :id="workflows.renaming"
    @done="workflows.renaming = undefined"
  />
</template>
