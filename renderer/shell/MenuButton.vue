<script setup lang="ts">
// An icon that opens a short menu of actions.
import { NDropdown } from "naive-ui";
import { computed, type Component } from "vue";
import IconButton from "./IconButton.vue";

const props = defineProps<{
  icon: Component;
  label: string;
  disabled?: boolean;
  actions: { label: string; run(): unknown; disabled?: boolean }[];
}>();

const options = computed(() =>
  props.actions.map(({ label, disabled }, key) => ({
    key,
    label,
    disabled,
    props: { role: "menuitem", "aria-disabled": disabled },
  })),
);
</script>

<template>
  <NDropdown
    trigger="click"
    size="small"
    placement="bottom-end"
    :options="options"
    @select="(key: number) => actions[key].run()"
  >
    <IconButton :icon="icon" :label="label" :disabled aria-haspopup="menu" />
  </NDropdown>
</template>
