<script setup lang="ts">
import { NButton } from "naive-ui";
import type { Component } from "vue";

withDefaults(defineProps<{ icon: Component; label: string; active?: boolean }>(), {
  active: undefined,
});
</script>

<template>
  <NButton
    size="small"
    :quaternary="!active"
    :secondary="active"
    :type="active ? 'primary' : 'default'"
    :title="label"
    :aria-label="label"
    :aria-pressed="active"
    style="padding: 0 6px"
  >
    <component :is="icon" :size="16" />
  </NButton>
</template>
