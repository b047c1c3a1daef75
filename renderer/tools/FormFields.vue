<script setup lang="ts">
// A dialog's fields: those of no section, and then a numbered step for each section.
import { computed } from "vue";
import FoldedPart from "../shell/FoldedPart.vue";
import { rowParams } from "../workflows/rows.ts";
import FieldGroup from "./FieldGroup.vue";
import { useForm } from "./form.ts";

const form = useForm();
const specs = form.tool.params;
const rows = rowParams(form)?.names;

/** These have their fields at the top of the dialog. */
const apart = computed(() => [form.batch.value?.parameter, rows?.rows, rows?.columns]);
const names = computed(() => form.shown.value.filter((name) => !apart.value.includes(name)));
const within = (section?: string) => names.value.filter((name) => specs[name].section === section);
const sections = computed(() => [
  ...new Set(names.value.flatMap((name) => specs[name].section ?? [])),
]);
const loose = (advanced: boolean) => within().filter((name) => !!specs[name].advanced === advanced);
const startsOpen = sections.value.find((section) =>
  within(section).some((name) => !specs[name].advanced),
);

function stateOf(section: string): { text: string; faulty: boolean } {
  const faults = within(section).filter((name) => name in form.problems.value);
  const faulty = faults.some((name) => form.errorOf(name));
  return { text: faults.length > 0 ? `${faults.length} to fill in` : "", faulty };
}
</script>

<template>
  <FieldGroup :names="loose(false)" />
  <FoldedPart
    v-for="(section, i) in sections"
    :key="section"
    class="step"
    :open="section === startsOpen"
  >
    <template #title>
      <span class="number">{{ i + 1 }}</span>
      <b class="grow">{{ section }}</b>
      <small :class="stateOf(section).faulty ? 'unfinished' : 'muted'">{{
        stateOf(section).text
      }}</small>
    </template>
    <FieldGroup
      :names="within(section)"
      :unfolded="within(section).every((name) => specs[name].advanced)"
    />
  </FoldedPart>
  <FieldGroup :names="loose(true)" />
</template>

<style scoped>
.step {
  border-top: 1px solid var(--line);
}
.step > :deep(summary) {
  padding: 8px 0;
}
.step[open] {
  padding-bottom: 6px;
}
.number {
  display: grid;
  flex: none;
  place-content: center;
  width: 20px;
  height: 20px;
  border-radius: 50%;
  background: var(--chosen);
  color: var(--accent);
  font-size: 11px;
  font-weight: 600;
}
b {
  font-weight: 600;
}
.unfinished {
  color: var(--danger);
}
</style>
