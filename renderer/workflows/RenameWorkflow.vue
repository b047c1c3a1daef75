<script setup lang="ts">
import { NButton, NInput } from "naive-ui";
import { ref } from "vue";
import DialogWindow from "../shell/DialogWindow.vue";
import { useWorkflows } from "./store.ts";

const { id } = defineProps<{ id: string }>();
const emit = defineEmits<{ done: [] }>();

const workflows = useWorkflows();
const title = ref(workflows.own(id)?.title ?? "");

function rename(): void {
  if (!title.value.trim()) return;
  workflows.rename(id, title.value.trim());
  emit("done");
}
</script>

<template>
  <DialogWindow show title="Rename the workflow" :width="400" @update:show="emit('done')">
    <NInput
      v-model:value="title"
      placeholder=""
      :input-props="{ 'aria-label': 'Name' }"
      @keydown.enter="rename"
    />
    <template #footer>
      <span class="grow" />
      <NButton @click="emit('done')">Cancel</NButton>
      <NButton type="primary" :disabled="!title.trim()" @click="rename">Rename</NButton>
    </template>
  </DialogWindow>
</template>
