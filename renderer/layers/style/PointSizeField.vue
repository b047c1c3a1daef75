<script setup lang="ts">
import ChoiceField from "./ChoiceField.vue";

defineProps<{ size: number | undefined }>();
defineEmits<{ change: [number | undefined] }>();

const SIZES = [1, 2, 3, 4, 6, 8, 12].map((value) => ({ value, label: `${value} px` }));
</script>

<template>
  <ChoiceField
    label="Point size"
    help="By default, points are about as large as it takes to close the gaps between them."
    none="Automatic"
    :value="size"
    :options="SIZES"
    @change="$emit('change', $event)"
  />
</template>
