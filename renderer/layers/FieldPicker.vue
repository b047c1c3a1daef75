<script setup lang="ts">
// Switches a layer among the fields that share its colours, such as the depths of profiles.
import { NSelect } from "naive-ui";
import { computed } from "vue";
import { restyle } from "./actions.ts";
import type { ShownLayer } from "./shown-layer.ts";

const { shown } = defineProps<{ shown: ShownLayer }>();
const style = computed(() => {
  const { style: own } = shown.layer;
  return own && "fieldChoices" in own ? own : undefined;
});

function pick(field: string): void {
  const choices = style.value!.fieldChoices!;
  const { unit } = choices.find((choice) => choice.field === field)!;
  restyle(shown, choices.some((choice) => choice.unit) ? { field, unit } : { field });
}
</script>

<template>
  <NSelect
    v-if="style?.fieldChoices"
    size="tiny"
    filterable
    role="group"
    aria-label="The field that is shown"
    :value="style.field"
    :options="style.fieldChoices.map(({ field, label }) => ({ value: field, label }))"
    :node-props="() => ({ role: 'option' })"
    @update:value="pick"
  />
</template>
