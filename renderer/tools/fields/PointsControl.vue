<script setup lang="ts">
// A point, or several that may form a line or polygon: typed, or marked on the map.
import { MousePointerClick } from "@lucide/vue";
import type { Json } from "../../../app/contract/data.ts";
import { asList, readNumbers } from "../../../app/common/form-values.ts";
import IconButton from "../../shell/IconButton.vue";
import type { ControlEmits, ControlProps } from "./control.ts";
import NumberRow from "./NumberRow.vue";
import { usePlacePicker } from "./places.ts";
import TypedValue from "./TypedValue.vue";

const props = defineProps<ControlProps<"point" | "points">>();
const emit = defineEmits<ControlEmits>();

const { picking, pick } = usePlacePicker(() => props.spec.of);

async function mark(): Promise<void> {
  const points = await pick(props.spec.kind === "point" ? "point" : props.spec.shape);
  if (points) emit("update:modelValue", props.spec.kind === "point" ? points[0] : points);
}

const read = (text: string) =>
  text.trim()
    ? text
        .trim()
        .split(/\s*\n\s*/)
        // A point has two numbers, so a lone comma parts them.
        .map((line) => readNumbers(line.replace(/^([^\s,;]+),([^\s,;]+)$/, "$1, $2")))
    : undefined;
const write = (value: Json) =>
  asList(value)
    .map((point) => asList(point).join(", "))
    .join("\n");
</script>

<template>
  <div class="row points">
    <NumberRow
      v-if="spec.kind === 'point'"
      class="grow"
      :model-value="modelValue"
      :label="spec.label"
      :places="['x', 'y']"
      @update:model-value="emit('update:modelValue', $event)"
    />
    <TypedValue
      v-else
      class="grow"
      multiline
      placeholder="x, y of one point on each line"
      :model-value="modelValue"
      :label="spec.label"
      :read="read"
      :write="write"
      @update:model-value="emit('update:modelValue', $event)"
    />
    <IconButton
      :icon="MousePointerClick"
      label="Mark it on the map"
      :active="picking"
      @click="mark"
    />
  </div>
</template>

<style scoped>
.points {
  align-items: end;
  gap: 2px;
}
</style>
