<script setup lang="ts">
// One or several groups of a table of fingerprinting samples. Their labels are those that the tool
// would propose, and any other can be typed.
import { computed } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { asList } from "../../../app/common/form-values.ts";
import { useAnswer } from "../../platform/answer.ts";
import { api } from "../../platform/api.ts";
import PickList from "../../shell/PickList.vue";
import type { ControlEmits, ControlProps } from "../../tools/fields/control.ts";
import { useForm } from "../../tools/form.ts";

const props = defineProps<ControlProps<"text" | "list">>();
const emit = defineEmits<ControlEmits>();

const form = useForm();
const multiple = computed(() => props.spec.kind === "list");

function question() {
  const { samples, groupColumn, tableOptions } = form.params.value;
  if (!multiple.value || !samples) return undefined;
  return form.call({ samples, groupColumn, tableOptions });
}
const { value: found } = useAnswer(question, api.tool.suggest);

/** A list picks among the table's labels. A single group is a source in use, or, by its own name, all targets. */
const options = computed(() => {
  const labels = multiple.value
    ? [...asList(found.value?.sources), ...asList(found.value?.targets)]
    : [...asList(form.values.value.sources), ...(props.name ? ["Target"] : [])];
  return labels.map((label) => ({ value: String(label), label: String(label) }));
});

function choose(chosen: Json): void {
  emit("update:modelValue", asList(chosen).length > 0 ? chosen : undefined);
}
</script>

<template>
  <PickList
    tag
    :label="spec.label"
    :multiple="multiple"
    :max-tag-count="8"
    :clearable="multiple || !name"
    :value="multiple ? asList(modelValue) : (modelValue ?? spec.default ?? null)"
    :options="options"
    placeholder="Choose"
    @update:value="choose"
  >
    <template #empty>Choose the samples first, or type a label.</template>
  </PickList>
</template>
