<script setup lang="ts">
// A list, in the most compact form that its items allow.
import { computed } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { asList, readEither, readNumbers } from "../../../app/common/form-values.ts";
import type { ParamSpec } from "../../../app/contract/param-spec.ts";
import { isRequired } from "../../../app/common/param-rules.ts";
import PickList from "../../shell/PickList.vue";
import ChoiceControl from "./ChoiceControl.vue";
import { isTyped, useParamControl, type ControlEmits, type ControlProps } from "./control.ts";
import InputControl from "./InputControl.vue";
import NumberRow from "./NumberRow.vue";
import RowList from "./RowList.vue";
import TypedValue from "./TypedValue.vue";
import { useUnit } from "./units.ts";

const props = defineProps<ControlProps<"list">>();
const emit = defineEmits<ControlEmits>();
const ParamControl = useParamControl();

const item = computed((): ParamSpec => {
  const { item, label, optional } = props.spec;
  return { ...item, label, optional, default: undefined };
});
const items = computed(() => asList(props.modelValue));
const unit = useUnit(() => props.spec.item);

/** An emptied list is no list, unless that would bring back a default. */
function update(value: Json | undefined): void {
  const list = asList(value);
  const isNone = list.length === 0 && (props.spec.optional || isRequired(props.spec));
  emit("update:modelValue", isNone ? undefined : list);
}

function put(at: number, value: Json | undefined): void {
  const length = Math.max(items.value.length, props.spec.places?.length ?? 0);
  const next = Array.from({ length }, (_, i) => (i === at ? value : items.value[i]) ?? null);
  update(props.spec.places && next.every((each) => each === null) ? undefined : next);
}

function readWords(words: string[]): Json[] {
  const options = item.value.kind === "either" ? item.value.options : [item.value];
  return words.flatMap((word) => readEither(word, options) ?? []);
}
</script>

<template>
  <NumberRow
    v-if="spec.places && item.kind === 'number'"
    :model-value="modelValue"
    :label="spec.label"
    :places="spec.places"
    :unit="unit"
    @update:model-value="emit('update:modelValue', $event)"
  />
  <InputControl
    v-else-if="!spec.places && item.kind === 'input'"
    multiple
    :spec="item"
    :name="name"
    :model-value="items"
    @update:model-value="update"
  />
  <ChoiceControl
    v-else-if="
      !spec.places && (item.kind === 'choice' || item.kind === 'field' || item.kind === 'band')
    "
    multiple
    :spec="item"
    :model-value="items"
    @update:model-value="update"
  />
  <TypedValue
    v-else-if="item.kind === 'number'"
    :model-value="items"
    :label="spec.label"
    :unit="unit"
    placeholder="Numbers, such as 1, 2, 5"
    :read="readNumbers"
    :write="(list) => asList(list).join(', ')"
    @update:model-value="update"
  />
  <PickList
    v-else-if="!spec.places && isTyped(item)"
    multiple
    tag
    :show-arrow="false"
    :label="spec.label"
    :value="items.map(String)"
    placeholder="Type each, and press Enter"
    @update:value="(words: string[]) => update(readWords(words))"
  >
    <template #empty>Type an entry, and press Enter.</template>
  </PickList>
  <RowList
    v-else
    v-slot="{ index }"
    :count="spec.places?.length ?? items.length"
    :fixed="spec.places !== undefined"
    :full="items.length >= (spec.maxLength ?? Infinity)"
    @add="update([...items, spec.item.default ?? null])"
    @remove="update(items.toSpliced($event, 1))"
  >
    <small v-if="spec.places" class="muted place">{{ spec.places[index] }}</small>
    <ParamControl
      class="grow"
      :spec="{ ...spec.item, label: `${spec.item.label} ${spec.places?.[index] ?? index + 1}` }"
      :model-value="items[index] ?? undefined"
      @update:model-value="put(index, $event)"
    />
  </RowList>
</template>

<style scoped>
.place {
  min-width: 44px;
  font-size: 12px;
  line-height: 28px;
}
</style>
