<script setup lang="ts">
// One parameter: its label, its control, and its line of help or its error.
import { NButton } from "naive-ui";
import type { Json } from "../../../app/contract/data.ts";
import type { ParamSpec } from "../../../app/contract/param-spec.ts";
import { isRequired } from "../../../app/common/param-rules.ts";
import { useApplication } from "../../shell/application.ts";
import { useToolDialog } from "../store.ts";
import { useParamControl } from "./control.ts";

defineProps<{
  spec: ParamSpec;
  /** Absent for a part of a list or an object. */
  name?: string;
  modelValue: Json | undefined;
  error?: string;
  suggested?: boolean;
}>();
const emit = defineEmits<{ "update:modelValue": [Json | undefined] }>();
const ParamControl = useParamControl();
</script>

<template>
  <div
    class="field"
    :class="{ faulty: error }"
    role="group"
    :aria-label="spec.label"
    :data-param="name"
    :data-kind="spec.kind"
  >
    <div v-if="spec.kind !== 'boolean' || spec.editor || $slots.aside" class="row label">
      <span class="grow">{{ spec.label }}</span>
      <small v-if="suggested" class="proposed" title="Thalweg proposes this from the data."
        >proposed</small
      >
      <small
        v-else-if="(isRequired(spec) || spec.neededIfShown) && modelValue === undefined"
        class="muted"
        >needed</small
      >
      <slot name="aside" />
    </div>
    <slot name="before" />
    <slot>
      <ParamControl
        :spec="spec"
        :name="name"
        :model-value="modelValue"
        @update:model-value="emit('update:modelValue', $event)"
      />
    </slot>
    <p v-if="error" class="problem" role="alert">{{ error }}</p>
    <p v-if="spec.help" class="muted">{{ spec.help }}</p>
    <p v-if="spec.madeBy && modelValue === undefined" class="muted">
      Have none?
      <NButton text type="primary" size="tiny" @click="useToolDialog().open(spec.madeBy)">
        {{ useApplication().findTool(spec.madeBy)?.title }}
      </NButton>
    </p>
  </div>
</template>

<style scoped>
.field {
  margin-bottom: 12px;
}
.label {
  margin-bottom: 2px;
  font-weight: 500;
}
small {
  font-size: 11px;
  font-weight: 400;
}
.proposed {
  color: var(--accent);
}
p,
.field :deep(.aside) {
  margin: 3px 0 0;
  font-size: 12px;
  line-height: 1.35;
  overflow-wrap: anywhere;
}
.faulty :deep(:is(.n-input__border, .n-base-selection__border)) {
  border-color: var(--danger);
}
</style>
