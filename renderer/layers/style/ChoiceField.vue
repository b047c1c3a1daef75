<script setup lang="ts" generic="Value extends string | number">
import { NSelect } from "naive-ui";
import StyleField from "./StyleField.vue";

defineProps<{
  label: string;
  value: Value | undefined;
  options: { value: Value; label: string }[];
  /** What having no value means. With it, the choice can be cleared. */
  none?: string;
  help?: string;
}>();
defineEmits<{ change: [Value] }>();
</script>

<template>
  <StyleField :label :help>
    <NSelect
      size="small"
      :value="value ?? null"
      :options
      :placeholder="none"
      :clearable="none !== undefined"
      :consistent-menu-width="false"
      :node-props="() => ({ role: 'option' })"
      @update:value="$emit('change', $event ?? undefined)"
    />
  </StyleField>
</template>
