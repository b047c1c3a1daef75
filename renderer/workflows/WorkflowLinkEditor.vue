<script setup lang="ts">
// In a step's dialog, a field that an input or another step feeds.
import type { ControlProps } from "../tools/fields/control.ts";
import LinkNote from "./LinkNote.vue";

defineProps<ControlProps<"text">>();
</script>

<template>
  <LinkNote :text="spec.placeholder" />
</template>
