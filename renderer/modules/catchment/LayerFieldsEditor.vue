<script setup lang="ts">
// A vector input, with a choice of field for each attribute that the tool takes from it. The
// choices are kept in the tool's parameter `fields`, under the name of this input.
import { computed, watch } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { withEntry } from "../../../app/common/form-values.ts";
import { isRecord } from "../../../app/common/json.ts";
import type { Params, ParamSpec } from "../../../app/contract/param-spec.ts";
import { useSourceInfo } from "../../layers/source-info.ts";
import FoldedPart from "../../shell/FoldedPart.vue";
import type { ControlEmits, ControlProps } from "../../tools/fields/control.ts";
import InputControl from "../../tools/fields/InputControl.vue";
import ObjectControl from "../../tools/fields/ObjectControl.vue";
import { useForm } from "../../tools/form.ts";

const props = defineProps<ControlProps<"input">>();
const emit = defineEmits<ControlEmits>();

type ObjectSpec = ParamSpec & { kind: "object" };

const form = useForm();
const name = props.name!;
const attributes = (form.tool.params.fields as ObjectSpec).fields[name] as ObjectSpec;
const { info } = useSourceInfo(() => form.sourceOf(name));

const recordOf = (value: Json | undefined): Params => (isRecord(value) ? value : {});
const chosen = computed(() => recordOf(recordOf(form.values.value.fields)[name]));
const present = computed(() => info.value?.fields?.map((field) => field.name.toLowerCase()) ?? []);

/** The attributes for which the layer has a field. */
const found = computed(() =>
  Object.entries(attributes.fields)
    .filter(
      ([key, spec]) =>
        key in chosen.value ||
        ("usual" in spec && spec.usual?.some((each) => present.value.includes(each))),
    )
    .map(([key]) => key),
);

function choose(value: Json | undefined): void {
  const own = Object.keys(recordOf(value)).length > 0 ? value : undefined;
  const all = withEntry(recordOf(form.values.value.fields), name, own);
  form.set("fields", Object.keys(all).length > 0 ? all : undefined);
}

// Choices that were made for another layer would have the run refused.
watch(info, (known) => {
  const entries = Object.entries(chosen.value);
  const kept = entries.filter(([, field]) => present.value.includes(String(field).toLowerCase()));
  if (known && kept.length < entries.length) choose(Object.fromEntries(kept));
});
</script>

<template>
  <div>
    <InputControl v-bind="props" @update:model-value="emit('update:modelValue', $event)" />
    <FoldedPart v-if="modelValue !== undefined" class="attributes">
      <template #title>
        <span>Fields</span>
        <small v-if="info" class="muted grow clipped" :title="found.join(', ')">
          {{ found.length > 0 ? `uses ${found.join(", ")}` : "none are used" }}
        </small>
      </template>
      <ObjectControl :spec="attributes" :model-value="chosen" @update:model-value="choose" />
    </FoldedPart>
  </div>
</template>

<style scoped>
.attributes > :deep(summary) {
  color: var(--accent);
}
small {
  font-weight: 400;
}
</style>
