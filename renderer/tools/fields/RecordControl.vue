<script setup lang="ts">
// Pairs of a name and a value. A row stays in sight while it is still empty.
import { NInput } from "naive-ui";
import { shallowRef, watch } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { sameJson } from "../../../app/common/form-values.ts";
import { isRecord } from "../../../app/common/json.ts";
import { useParamControl, type ControlEmits, type ControlProps } from "./control.ts";
import RowList from "./RowList.vue";

type Pair = [key: string, value: Json | undefined];

const props = defineProps<ControlProps<"record">>();
const emit = defineEmits<ControlEmits>();
const ParamControl = useParamControl();

const pairs = shallowRef<Pair[]>([]);

const isOfInputs = props.spec.value.kind === "input";

/** Inputs are named for a formula, so each new one gets the next free letter. */
function add(): void {
  const isFree = (name: string) => pairs.value.every(([key]) => key !== name);
  const letter = isOfInputs ? [..."abcdefghijklmnopqrstuvwxyz"].find(isFree) : undefined;
  pairs.value = [...pairs.value, [letter ?? "", undefined]];
}

function record(): Json | undefined {
  const filled = pairs.value.filter(
    ([key, value]) => value !== undefined || (key.trim() && !isOfInputs),
  );
  const entries = filled.map(([key, value]) => [key.trim(), value ?? null]);
  return entries.length > 0 ? (Object.fromEntries(entries) as Json) : undefined;
}

function update(next: Pair[]): void {
  pairs.value = next;
  emit("update:modelValue", record());
}

watch(
  () => props.modelValue,
  (value) => {
    if (!sameJson(value, record())) pairs.value = isRecord(value) ? Object.entries(value) : [];
  },
  { immediate: true },
);
</script>

<template>
  <RowList
    v-slot="{ index }"
    :count="pairs.length"
    @add="add"
    @remove="update(pairs.toSpliced($event, 1))"
  >
    <NInput
      class="key"
      :class="{ short: isOfInputs }"
      size="small"
      :value="pairs[index][0]"
      :placeholder="spec.keyLabel"
      :input-props="{ 'aria-label': `${spec.keyLabel} ${index + 1}` }"
      @update:value="update(pairs.with(index, [$event, pairs[index][1]]))"
    />
    <ParamControl
      class="grow"
      :spec="{ ...spec.value, label: `${spec.value.label} ${index + 1}` }"
      :model-value="pairs[index][1]"
      @update:model-value="update(pairs.with(index, [pairs[index][0], $event]))"
    />
  </RowList>
</template>

<style scoped>
.key {
  flex: 0 0 38%;
}
.key.short {
  flex-basis: 20%;
}
</style>
