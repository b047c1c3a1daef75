<script setup lang="ts">
// The membership curves of the degree of clogging. The value holds only those that were changed.
import { NButton } from "naive-ui";
import { computed, ref } from "vue";
import { counted } from "../../../app/common/numbers.ts";
import { isRecord } from "../../../app/common/json.ts";
import type { ControlEmits, ControlProps } from "../../tools/fields/control.ts";
import CurvesWindow from "./CurvesWindow.vue";

const props = defineProps<ControlProps<"object">>();
const emit = defineEmits<ControlEmits>();

const open = ref(false);
const edited = computed(() => (isRecord(props.modelValue) ? props.modelValue : {}));
const count = computed(() => Object.keys(edited.value).length);
</script>

<template>
  <div class="row">
    <span class="grow">{{
      count > 0 ? `${counted(count, "curve")} changed` : "As published"
    }}</span>
    <NButton size="small" type="primary" secondary @click="open = true">See and edit…</NButton>
    <CurvesWindow
      v-if="open"
      :edited="edited"
      :spec="spec"
      @change="emit('update:modelValue', Object.keys($event).length > 0 ? $event : undefined)"
      @close="open = false"
    />
  </div>
</template>
