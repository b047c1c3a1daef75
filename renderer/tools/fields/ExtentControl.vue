<script setup lang="ts">
import { Layers, SquareDashedMousePointer, X } from "@lucide/vue";
import { computed } from "vue";
import { traitsOf } from "../../../app/contract/data.ts";
import { Refusal } from "../../../app/common/errors.ts";
import type { Layer } from "../../../app/contract/project.ts";
import { describeSource } from "../../layers/source-info.ts";
import { api } from "../../platform/api.ts";
import { useProject } from "../../project/store.ts";
import IconButton from "../../shell/IconButton.vue";
import MenuButton from "../../shell/MenuButton.vue";
import type { ControlEmits, ControlProps } from "./control.ts";
import NumberRow from "./NumberRow.vue";
import { usePlacePicker } from "./places.ts";

const props = defineProps<ControlProps<"extent">>();
const emit = defineEmits<ControlEmits>();

const store = useProject();
const { crs, picking, pick } = usePlacePicker(() => props.spec.of);

async function draw(): Promise<void> {
  const corners = await pick("extent");
  if (corners) emit("update:modelValue", corners.flat());
}

async function takeFrom({ name, source }: Layer): Promise<void> {
  const { extent, crs: from } = await describeSource(source);
  if (!extent) throw new Refusal(`${name} is empty, so it has no extent.`);
  emit("update:modelValue", await api.data.transformExtent({ extent, from, to: crs.value }));
}

const layers = computed(() =>
  store.project.layers
    .filter(({ source }) => !traitsOf(source).listedOnly)
    .map((layer) => ({ label: layer.name, run: () => takeFrom(layer) })),
);
</script>

<template>
  <div class="row extent">
    <NumberRow
      class="grow"
      :model-value="modelValue"
      :label="spec.label"
      :places="['West', 'South', 'East', 'North']"
      @update:model-value="emit('update:modelValue', $event)"
    />
    <div class="buttons">
      <IconButton
        :icon="SquareDashedMousePointer"
        label="Draw it on the map"
        :active="picking"
        @click="draw"
      />
      <MenuButton
        v-if="layers.length > 0"
        :icon="Layers"
        label="Take it from a layer"
        :actions="layers"
      />
      <IconButton
        v-if="modelValue"
        :icon="X"
        label="Clear"
        @click="emit('update:modelValue', undefined)"
      />
    </div>
  </div>
</template>

<style scoped>
.extent {
  align-items: start;
  gap: 2px;
}
.buttons {
  display: grid;
  margin-top: 6px;
}
</style>
