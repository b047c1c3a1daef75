<script setup lang="ts">
import { computed } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { isRecord, shownNames, withEntry } from "../../../app/contract/form-values.ts";
import type { Point3 } from "../../../app/contract/services/scene.ts";
import { useForm } from "../form.ts";
import type { ControlEmits, ControlProps } from "./control.ts";
import ParamField from "./ParamField.vue";
import Pick3dButton from "./Pick3dButton.vue";

const props = defineProps<ControlProps<"object">>();
const emit = defineEmits<ControlEmits>();

const form = useForm();
const values = computed(() => (isRecord(props.modelValue) ? props.modelValue : {}));

function put(key: string, value: Json | undefined): void {
  const next = withEntry(values.value, key, value);
  emit("update:modelValue", Object.keys(next).length > 0 ? next : undefined);
}

function place(point: Point3): void {
  const entries = props.spec.pick3d!.into.map((key, axis) => [key, point[axis]]);
  emit("update:modelValue", { ...values.value, ...Object.fromEntries(entries) });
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
    <Pick3dButton v-if="spec.pick3d" :of="spec.pick3d.of" @picked="place" />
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
