<script setup lang="ts">
// The colour and label of each class or category.
import { NButton } from "naive-ui";
import { ref } from "vue";
import type { LegendEntry } from "../../../app/graphics/scales.ts";
import ColourInput from "./ColourInput.vue";
import TextInput from "./TextInput.vue";

defineProps<{ entries: LegendEntry[] }>();
defineEmits<{ colour: [index: number, colour: string]; label: [index: number, label?: string] }>();
const PAGE = 24;
const listed = ref(PAGE);
</script>

<template>
  <div v-for="({ colour, label }, i) in entries.slice(0, listed)" :key="i" class="row">
    <ColourInput
      :label="`Colour of ${label}`"
      :value="colour"
      @change="$emit('colour', i, $event)"
    />
    <TextInput :label="`Label ${i + 1}`" :value="label" @change="$emit('label', i, $event)" />
  </div>
  <NButton v-if="entries.length > listed" size="small" @click="listed += PAGE">Show more</NButton>
</template>
