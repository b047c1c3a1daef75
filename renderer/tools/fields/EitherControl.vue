<script setup lang="ts">
// A value that can be given in several forms, such as one number or a raster.
import { NRadio, NRadioGroup } from "naive-ui";
import { computed, ref, watch } from "vue";
import { fitsSpec, readEither } from "../../../app/common/form-values.ts";
import { isTyped, useParamControl, type ControlEmits, type ControlProps } from "./control.ts";
import TypedValue from "./TypedValue.vue";

const props = defineProps<ControlProps<"either">>();
const emit = defineEmits<ControlEmits>();
const ParamControl = useParamControl();

const chosen = ref(0);
const option = computed(() => ({ ...props.spec.options[chosen.value], label: props.spec.label }));
/** Half-typed text must not move the field to another form that takes any text, such as a path. */
let emitted: unknown;

watch(
  () => props.modelValue,
  (value) => {
    if (value === undefined || value === emitted || fitsSpec(option.value, value)) return;
    const fitting = props.spec.options.findIndex((each) => fitsSpec(each, value));
    if (fitting >= 0) chosen.value = fitting;
  },
  { immediate: true },
);

function update(value: ControlProps["modelValue"]): void {
  emitted = value;
  emit("update:modelValue", value);
}

function switchTo(index: number): void {
  chosen.value = index;
  update(undefined);
}
</script>

<template>
  <TypedValue
    v-if="isTyped(spec)"
    :model-value="modelValue"
    :label="spec.label"
    :read="(text) => readEither(text, spec.options)"
    @update:model-value="update"
  />
  <div v-else>
    <NRadioGroup :value="chosen" size="small" class="forms" @update:value="switchTo">
      <NRadio v-for="({ label }, i) in spec.options" :key="i" :value="i">{{ label }}</NRadio>
    </NRadioGroup>
    <ParamControl
      :key="chosen"
      :spec="option"
      :name="name"
      :model-value="modelValue"
      @update:model-value="update"
    />
  </div>
</template>

<style scoped>
.forms {
  margin-bottom: 4px;
}
</style>
