<script setup lang="ts">
import { NButton, NCheckbox, NCheckboxGroup } from "naive-ui";
import { ref } from "vue";
import { baseName } from "../../app/common/paths.ts";
import type { Offer } from "../../app/contract/services/data.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import { addOffers } from "./adding.ts";

const props = defineProps<{ path: string; offers: Offer[] }>();
const emit = defineEmits<{ done: [] }>();

const chosen = ref([...props.offers.keys()]);

function add(): void {
  addOffers(props.offers.filter((_, i) => chosen.value.includes(i)));
  emit("done");
}
</script>

<template>
  <DialogWindow
    show
    :title="`Add ${baseName(path)}`"
    :mask-closable="false"
    :width="440"
    @update:show="emit('done')"
  >
    <p class="muted">This file has several layers. Choose those to add.</p>
    <NCheckboxGroup v-model:value="chosen" class="offers">
      <NCheckbox v-for="({ name, about }, i) in offers" :key="i" :value="i">
        {{ name }} <span class="muted">· {{ about }}</span>
      </NCheckbox>
    </NCheckboxGroup>
    <template #footer>
      <NButton quaternary @click="chosen = chosen.length > 0 ? [] : [...offers.keys()]">
        {{ chosen.length > 0 ? "Choose none" : "Choose all" }}
      </NButton>
      <span class="grow" />
      <NButton @click="emit('done')">Cancel</NButton>
      <NButton type="primary" :disabled="chosen.length === 0" @click="add">Add</NButton>
    </template>
  </DialogWindow>
</template>

<style scoped>
p {
  margin: 0 0 8px;
}
.offers {
  display: grid;
  gap: 6px;
  max-height: 50vh;
  overflow: auto;
}
</style>
