<script setup lang="ts">
import { computed } from "vue";
import { classBreaks, MAX_CLASSES, resolveScale } from "../../../app/graphics/scales.ts";
import type { ValueStatistics, ColourScale } from "../../../app/contract/style.ts";
import ChoiceField from "./ChoiceField.vue";
import EntryList from "./EntryList.vue";
import NumberInput from "./NumberInput.vue";
import NumbersInput from "./NumbersInput.vue";
import RampField from "./RampField.vue";
import StyleField from "./StyleField.vue";

type Classes = Extract<ColourScale, { type: "classes" }>;

const { scale, statistics } = defineProps<{ scale: Classes; statistics: ValueStatistics }>();
const emit = defineEmits<{ change: [ColourScale] }>();
const set = (changes: Partial<Classes>) => emit("change", { ...scale, ...changes });

const METHODS: { value: NonNullable<Classes["method"]>; label: string }[] = [
  { value: "equal", label: "Equal steps" },
  { value: "quantile", label: "Equal counts" },
];
const breaks = computed(() => classBreaks(scale, statistics));
const resolved = computed(() => resolveScale(scale, statistics));

/** Colours and labels belong to the classes that they were chosen for. */
const reclassify = (changes: Partial<Classes>) =>
  set({ breaks: undefined, colours: undefined, labels: undefined, ...changes });

/** The limits are fixed with the labels, which would else come to stand for other values. */
function relabel(index: number, label?: string): void {
  const plain = resolveScale({ ...scale, labels: undefined }, statistics).entries[index].label;
  const labels = resolved.value.entries.map((entry) => entry.label).with(index, label ?? plain);
  set({ labels, breaks: breaks.value });
}
</script>

<template>
  <RampField
    :ramp="scale.ramp"
    :reverse="scale.reverse"
    @change="set({ ...$event, colours: undefined })"
  />
  <ChoiceField
    label="Method"
    :value="scale.breaks ? undefined : (scale.method ?? 'equal')"
    :none="scale.breaks && 'Fixed limits'"
    :options="METHODS"
    @change="reclassify({ method: $event, count: breaks.length + 1 })"
  />
  <StyleField label="Classes">
    <NumberInput
      label="Number of classes"
      :value="scale.breaks ? breaks.length + 1 : (scale.count ?? 5)"
      integer
      :min="2"
      :max="MAX_CLASSES"
      @change="reclassify({ count: $event })"
    />
  </StyleField>
  <NumbersInput
    label="Limits"
    help="The values between the classes. One that lies on a limit belongs to the class below."
    :values="scale.breaks ?? breaks.map((limit) => Number(limit.toPrecision(6)))"
    @change="reclassify({ breaks: $event })"
  />
  <EntryList
    :entries="resolved.entries"
    @colour="(index, colour) => set({ colours: resolved.palette.with(index, colour) })"
    @label="relabel"
  />
</template>
