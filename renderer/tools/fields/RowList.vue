<script setup lang="ts">
// Rows that can be added and removed. The slot draws each.
import { Plus, X } from "@lucide/vue";
import { NButton } from "naive-ui";
import IconButton from "../../shell/IconButton.vue";

defineProps<{ count: number; fixed?: boolean; full?: boolean }>();
const emit = defineEmits<{ add: []; remove: [index: number] }>();
</script>

<template>
  <div>
    <div v-for="number in count" :key="number" class="row entry">
      <slot :index="number - 1" />
      <IconButton
        v-if="!fixed"
        :icon="X"
        :label="`Remove entry ${number}`"
        @click="emit('remove', number - 1)"
      />
    </div>
    <NButton v-if="!fixed && !full" size="small" dashed @click="emit('add')">
      <template #icon><Plus :size="14" /></template>
      Add
    </NButton>
  </div>
</template>

<style scoped>
.entry {
  align-items: start;
  gap: 4px;
  margin-bottom: 4px;
}
</style>
