<script setup lang="ts">
import { useElementVisibility } from "@vueuse/core";
import { computed, useTemplateRef } from "vue";
import type { Source } from "../../../app/contract/data.ts";
import { isRecord } from "../../../app/common/json.ts";
import { useTablePreview } from "../../data/table-preview.ts";
import TableOptionsFields from "../../data/TableOptionsFields.vue";
import TablePreviewGrid from "../../data/TablePreviewGrid.vue";
import type { ControlEmits, ControlProps } from "../fields/control.ts";
import { useForm } from "../form.ts";

const props = defineProps<ControlProps<"object">>();
const emit = defineEmits<ControlEmits>();

const form = useForm();
const options = computed(() => (isRecord(props.modelValue) ? props.modelValue : {}));
const seen = useElementVisibility(useTemplateRef("root"), { once: true });
const { value: preview, problem } = useTablePreview(() => {
  const path = props.spec.of && form.pathOf(props.spec.of);
  if (!path || !seen.value) return undefined;
  return { kind: "table", path, tableOptions: options.value } as Source;
});
</script>

<template>
  <div ref="root">
    <TablePreviewGrid v-if="preview" :preview="preview" class="preview" />
    <p v-else-if="problem" class="aside muted">{{ problem }}</p>
    <TableOptionsFields
      :preview="preview"
      :model-value="options"
      @update:model-value="
        emit('update:modelValue', Object.keys($event).length ? $event : undefined)
      "
    />
  </div>
</template>

<style scoped>
.preview {
  margin-bottom: 6px;
}
.preview > :deep(.rows) {
  max-height: 140px;
}
</style>
