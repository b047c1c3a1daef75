<script setup lang="ts">
import { NButton, NCheckbox, NCheckboxGroup, NModal } from "naive-ui";
import { ref } from "vue";
import { baseName } from "../../app/contract/data.ts";
import type { Offer } from "../../app/contract/services/data.ts";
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
  <NModal
    show
    preset="card"
    size="small"
    :title="`Add ${baseName(path)}`"
    :aria-label="`Add ${baseName(path)}`"
    :mask-closable="false"
    style="width: 440px"
    @update:show="emit('done')"
  >
    <p class="muted">This file has several layers. Choose those to add.</p>
    <NCheckboxGroup v-model:value="chosen" class="offers">
      <NCheckbox v-for="({ name, about }, i) in offers" :key="i" :value="i">
        {{ name }} <span class="muted">· {{ about }}</span>
      </NCheckbox>
    </NCheckboxGroup>
    <template #footer>
      <div class="row">
        <NButton quaternary @click="chosen = chosen.length > 0 ? [] : [...offers.keys()]">
          {{ chosen.length > 0 ? "Choose none" : "Choose all" }}
        </NButton>
        <span class="grow" />
        <NButton @click="emit('done')">Cancel</NButton>
        <NButton type="primary" :disabled="chosen.length === 0" @click="add">Add</NButton>
      </div>
    </template>
  </NModal>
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
