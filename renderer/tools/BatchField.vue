<script setup lang="ts">
import { computed } from "vue";
import { asList } from "../../app/common/form-values.ts";
import type { ParamSpec } from "../../app/contract/param-spec.ts";
import { batchProblem, batchSpec, setBatchValues, startBatch, variableNames } from "./batch.ts";
import ParamField from "./fields/ParamField.vue";
import { useForm } from "./form.ts";

const form = useForm();
const { batch, tried } = form;

const choice = computed((): ParamSpec => {
  const labels = variableNames(form).map((name) => [name, form.tool.params[name].label]);
  const help = "All else stays as it is set below.";
  return {
    kind: "choice",
    label: "What the batch varies",
    help,
    options: Object.fromEntries(labels),
  };
});
const error = computed(() => {
  const { parameter, values } = batch.value!;
  const problem = tried.value || values.length > 0 ? batchProblem(form) : undefined;
  return problem ?? form.errorOf(parameter);
});
</script>

<template>
  <div v-if="batch" class="batch">
    <ParamField
      :spec="choice"
      :model-value="batch.parameter"
      @update:model-value="startBatch(form, $event as string)"
    />
    <ParamField
      :key="batch.parameter"
      :spec="batchSpec(form, batch.parameter)"
      :error="error"
      :model-value="batch.values"
      @update:model-value="setBatchValues(form, asList($event))"
    />
  </div>
</template>

<style scoped>
.batch {
  margin-bottom: 12px;
  padding: 8px 10px 1px;
  border-radius: 6px;
  background: var(--hover);
}
</style>
