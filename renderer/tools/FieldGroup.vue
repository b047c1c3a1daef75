<script setup lang="ts">
// Some of a dialog's fields, with the advanced ones folded away.
import { createReusableTemplate } from "@vueuse/core";
import { computed } from "vue";
import { sameJson } from "../../app/common/form-values.ts";
import FoldedPart from "../shell/FoldedPart.vue";
import RowInputField from "../workflows/RowInputField.vue";
import { rowParams } from "../workflows/rows.ts";
import ParamField from "./fields/ParamField.vue";
import { useForm } from "./form.ts";

const props = defineProps<{ names: string[]; unfolded?: boolean }>();

const form = useForm();
const { values, suggested } = form;
const specs = form.tool.params;
const rowInputs = rowParams(form)?.inputs ?? {};
const [DefineField, Field] = createReusableTemplate<{ name: string }>();

const isFolded = (name: string) => Boolean(specs[name].advanced) && !props.unfolded;
const plain = computed(() => props.names.filter((name) => !isFolded(name)));
const folded = computed(() => props.names.filter(isFolded));
/** Folded settings still count, so the fold says how many differ from the defaults. */
const changed = computed(
  () =>
    folded.value.filter(
      (name) => name in values.value && !sameJson(values.value[name], specs[name].default),
    ).length,
);
</script>

<template>
  <DefineField v-slot="{ name }">
    <RowInputField
      v-if="name in rowInputs"
      :name="name"
      :error="form.errorOf(name)"
      :model-value="values[name]"
      @update:model-value="form.set(name, $event)"
    />
    <ParamField
      v-else
      :name="name"
      :spec="specs[name]"
      :error="form.errorOf(name)"
      :suggested="suggested.includes(name)"
      :model-value="values[name]"
      @update:model-value="form.set(name, $event)"
    />
  </DefineField>
  <Field v-for="name in plain" :key="name" :name="name" />
  <FoldedPart v-if="folded.length > 0" class="more">
    <template #title>
      <span class="grow">More settings</span>
      <small v-if="changed" class="muted">{{ changed }} set</small>
    </template>
    <Field v-for="name in folded" :key="name" :name="name" />
  </FoldedPart>
</template>

<style scoped>
.more > :deep(summary) {
  color: var(--accent);
}
.more[open] > :deep(summary) {
  margin-bottom: 6px;
}
</style>
