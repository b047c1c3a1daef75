<script setup lang="ts">
// The library's select, searchable by typing, with a name and roles for screen readers.
import { NSelect, type SelectOption } from "naive-ui";
import { h, type VNode } from "vue";

defineProps<{ label: string }>();

const withRole = ({ node, option }: { node: VNode; option: SelectOption }) =>
  h("div", { role: option.type === "group" ? undefined : "option", title: option.title }, node);
</script>

<template>
  <NSelect
    size="small"
    filterable
    :render-option="withRole"
    :consistent-menu-width="false"
    :menu-props="{ style: 'max-width: min(560px, 90vw)' }"
    :input-props="{ 'aria-label': label }"
  >
    <template v-if="$slots.empty" #empty>
      <span class="muted"><slot name="empty" /></span>
    </template>
  </NSelect>
</template>
