<script setup lang="ts">
import { Table2 } from "@lucide/vue";
import { computed } from "vue";
import EmptyHint from "../shell/EmptyHint.vue";
import PickList from "../shell/PickList.vue";
import DataTable from "./DataTable.vue";
import { useTables } from "./store.ts";

const tables = useTables();
const options = computed(() => tables.layers.map(({ id, name }) => ({ value: id, label: name })));
</script>

<template>
  <DataTable v-if="tables.layer" :key="tables.layer.id" :layer="tables.layer">
    <PickList
      class="layer"
      label="Layer of the table"
      :value="tables.layer.id"
      :options="options"
      @update:value="tables.open"
    />
  </DataTable>
  <EmptyHint
    v-else
    :icon="Table2"
    text="Add points, lines, polygons or a table to see their rows here."
  />
</template>

<style scoped>
.layer {
  flex: 0 1 220px;
  margin-right: 4px;
}
</style>
