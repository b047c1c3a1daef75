<script setup lang="ts">
// One or several of a choice's options, or of an input's bands, datasets or fields.
import { computed } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { asList } from "../../../app/common/form-values.ts";
import { datasetOptions } from "../../../app/graphics/map/mesh-styling.ts";
import { useSourceInfo } from "../../layers/source-info.ts";
import PickList from "../../shell/PickList.vue";
import { useForm } from "../form.ts";
import type { ControlEmits, ControlProps } from "./control.ts";

const props = defineProps<
  ControlProps<"choice" | "band" | "dataset" | "field"> & { multiple?: boolean }
>();
const emit = defineEmits<ControlEmits>();

const form = useForm();
const { info } = useSourceInfo(() => {
  const { spec } = props;
  const other = spec.kind === "field" && spec.orOf ? form.sourceOf(spec.orOf) : undefined;
  return other ?? ("of" in spec ? form.sourceOf(spec.of) : undefined);
});

const options = computed(() => {
  const { spec } = props;
  if (spec.kind === "choice") {
    return Object.entries(spec.options).map(([value, label]) => ({ value, label }));
  }
  if (spec.kind === "dataset") return info.value ? datasetOptions(info.value) : [];
  if (spec.kind === "band") {
    const names = info.value?.raster?.bands ?? [""];
    return names.map((name, i) => ({
      value: i + 1,
      label: name ? `${i + 1}: ${name}` : `${i + 1}`,
    }));
  }
  const fields = (info.value?.fields ?? []).filter(({ numeric }) => numeric || !spec.numeric);
  return fields.map(({ name }) => ({ value: name, label: name }));
});

/** The field that the tool reads while none is chosen. */
const usual = computed(() => {
  const names = (props.spec.kind === "field" && props.spec.usual) || [];
  const fields = info.value?.fields ?? [];
  return names.flatMap((each) => fields.filter(({ name }) => name.toLowerCase() === each))[0]?.name;
});

const value = computed(() =>
  props.multiple ? asList(props.modelValue) : (props.modelValue ?? props.spec.default ?? null),
);
</script>

<template>
  <!-- A name can also be typed: for a file that cannot be read until then, or for several bands. -->
  <PickList
    :label="spec.label"
    :value="value"
    :options="options"
    :multiple="multiple"
    :tag="spec.kind !== 'choice'"
    :clearable="spec.optional || multiple"
    :placeholder="usual ?? (spec.optional ? 'Not set' : 'Choose')"
    @update:value="(chosen: Json) => emit('update:modelValue', chosen ?? undefined)"
  >
    <template #empty>
      {{
        spec.kind !== "choice" && !info
          ? "Choose the input first, or type a name."
          : "Nothing matches."
      }}
    </template>
  </PickList>
</template>
