<script setup lang="ts">
// Lists the fields that were chosen under the layers of a dialog. See LayerFieldsEditor.vue.
import { computed } from "vue";
import { isRecord } from "../../../app/common/json.ts";
import type { ControlEmits, ControlProps } from "../../tools/fields/control.ts";

const props = defineProps<ControlProps<"object">>();
defineEmits<ControlEmits>();

const choices = computed(() =>
  Object.entries(isRecord(props.modelValue) ? props.modelValue : {}).flatMap(([layer, fields]) =>
    Object.entries(isRecord(fields) ? fields : {}).map(
      ([attribute, field]) =>
        `${props.spec.fields[layer]?.label ?? layer}: ${attribute} from “${String(field)}”`,
    ),
  ),
);
</script>

<template>
  <div>
    <p v-for="choice in choices" :key="choice" class="aside">{{ choice }}</p>
    <p class="aside">Choose them with “Fields” under each layer.</p>
  </div>
</template>
