<script setup lang="ts">
// The colour scale of one band or field, for any kind of layer.
import { computed } from "vue";
import type { ValueStatistics, ColourScale } from "../../../app/contract/style.ts";
import CategoriesForm from "./CategoriesForm.vue";
import ChoiceField from "./ChoiceField.vue";
import ClassesForm from "./ClassesForm.vue";
import ColourInput from "./ColourInput.vue";
import RampForm from "./RampForm.vue";
import StyleField from "./StyleField.vue";

/** Without statistics there is nothing to colour by, and the scale is a single colour. */
const { scale, statistics } = defineProps<{ scale: ColourScale; statistics?: ValueStatistics }>();
const emit = defineEmits<{ change: [ColourScale] }>();

const TYPES: { value: ColourScale["type"]; label: string }[] = [
  { value: "ramp", label: "Smooth ramp" },
  { value: "classes", label: "Classes" },
  { value: "categories", label: "Categories" },
  { value: "single", label: "One colour" },
];
const types = computed(() => (statistics?.quantiles.length ? TYPES : TYPES.slice(2)));

function retype(type: ColourScale["type"]): void {
  const { ramp, reverse } =
    "ramp" in scale ? scale : { ramp: "viridis" as const, reverse: undefined };
  if (type === "single") emit("change", { type, colour: "#0072b2" });
  else emit("change", type === "categories" ? { type } : { type, ramp, reverse });
}
const pass = (changed: ColourScale) => emit("change", changed);
</script>

<template>
  <ChoiceField
    v-if="statistics"
    label="Scale"
    :value="scale.type"
    :options="types"
    @change="retype"
  />
  <StyleField v-if="scale.type === 'single'" label="Colour">
    <ColourInput
      label="Colour"
      :value="scale.colour"
      @change="pass({ ...scale, colour: $event })"
    />
  </StyleField>
  <template v-else-if="statistics">
    <RampForm v-if="scale.type === 'ramp'" :scale :statistics @change="pass" />
    <ClassesForm v-else-if="scale.type === 'classes'" :scale :statistics @change="pass" />
    <CategoriesForm v-else :scale :statistics @change="pass" />
  </template>
</template>
