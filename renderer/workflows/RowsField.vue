<script setup lang="ts">
// The table or layer over whose rows a workflow is repeated, and what those rows fill.
import { computed, watch } from "vue";
import { sameJson } from "../../app/common/form-values.ts";
import { counted } from "../../app/common/numbers.ts";
import { NO_COLUMN } from "../../app/common/workflows/each-spec.ts";
import ParamField from "../tools/fields/ParamField.vue";
import { useForm } from "../tools/form.ts";
import { proposeSources } from "./row-sources.ts";
import { useRows } from "./rows.ts";

const form = useForm();
const { inputs, names, info, problem, sources, setSources, inWords } = useRows(form);

watch(info, (rows) => {
  const proposed = rows && proposeSources(inputs, rows, sources.value, form.values.value);
  if (proposed && !sameJson(proposed, sources.value)) setSources(proposed);
});
const varied = computed(() =>
  Object.keys(inputs).filter((name) => (sources.value[name] ?? NO_COLUMN) !== NO_COLUMN),
);
</script>

<template>
  <ParamField
    :name="names.rows"
    :spec="form.tool.params[names.rows]"
    :error="form.errorOf(names.rows) ?? form.errorOf(names.columns) ?? problem"
    :model-value="form.values.value[names.rows]"
    @update:model-value="form.set(names.rows, $event)"
  />
  <div v-if="info" class="varied" role="status">
    <template v-if="varied.length > 0">
      {{ counted(info.count ?? 0, "run") }}, which differ in:
      <div v-for="name in varied" :key="name">
        <b>{{ inputs[name].label }}</b> · {{ inWords(sources[name]) }}
      </div>
    </template>
    <span v-else class="caution">
      All rows would give the same result. Beside an input below, choose the column that fills it.
    </span>
  </div>
</template>

<style scoped>
.varied {
  margin: -4px 0 8px;
  font-size: 12px;
  overflow-wrap: anywhere;
}
b {
  font-weight: 600;
}
.caution {
  color: var(--warning);
}
</style>
