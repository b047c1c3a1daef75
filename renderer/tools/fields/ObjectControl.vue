<script setup lang="ts">
import { computed } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { shownNames, withEntry } from "../../../app/common/form-values.ts";
import { isRecord } from "../../../app/common/json.ts";
import { useForm } from "../form.ts";
import type { ControlEmits, ControlProps } from "./control.ts";
import ParamField from "./ParamField.vue";

const props = defineProps<ControlProps<"object">>();
const emit = defineEmits<ControlEmits>();

const form = useForm();
const values = computed(() => (isRecord(props.modelValue) ? props.modelValue : {}));

function put(key: string, value: Json | undefined): void {
  const next = withEntry(values.value, key, value);
  emit("update:modelValue", Object.keys(next).length > 0 ? next : undefined);
}
</script>

<template>
  <div class="object">
    <ParamField
      v-for="key in shownNames(spec.fields, values, form.values.value)"
      :key="key"
      :spec="spec.fields[key]"
      :model-value="
        values[key] ?? (spec.fields[key].kind === 'list' ? spec.fields[key].default : undefined)
      "
      @update:model-value="put(key, $event)"
    />
  </div>
</template>

<style scoped>
.object {
  margin: 4px 0;
  padding-left: 10px;
  border-left: 2px solid var(--line);
}
.object > :last-child {
  margin-bottom: 0;
}
</style>
