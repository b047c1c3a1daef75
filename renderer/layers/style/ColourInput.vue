<script setup lang="ts">
defineProps<{ label: string; value: string }>();
defineEmits<{ change: [string] }>();
</script>

<template>
  <input
    type="color"
    :value="value.slice(0, 7)"
    :aria-label="label"
    :title="label"
    @input="$emit('change', ($event.target as HTMLInputElement).value)"
  />
</template>

<style scoped>
input {
  flex: none;
  width: 28px;
  height: 26px;
  padding: 0 1px;
  border: 1px solid var(--line);
  border-radius: 4px;
  background: none;
  cursor: pointer;
}
</style>
