<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import { computed } from "vue";
import { rampEnds } from "../../../app/graphics/scales.ts";
import type { ValueStatistics, ColourScale } from "../../../app/contract/style.ts";
import ChoiceField from "./ChoiceField.vue";
import ColourInput from "./ColourInput.vue";
import NumberInput from "./NumberInput.vue";
import RampField from "./RampField.vue";
import StyleField from "./StyleField.vue";
import TextInput from "./TextInput.vue";

type Ramp = Extract<ColourScale, { type: "ramp" }>;

const { scale, statistics } = defineProps<{ scale: Ramp; statistics: ValueStatistics }>();
const emit = defineEmits<{ change: [ColourScale] }>();
const set = (changes: Partial<Ramp>) => emit("change", { ...scale, ...changes });

const STRETCHES: { value: NonNullable<Ramp["stretch"]>; label: string }[] = [
  { value: "percentile", label: "Percentiles" },
  { value: "full", label: "Full range" },
  { value: "sigma", label: "Mean ± deviations" },
];
const ends = computed(() => rampEnds(scale, statistics));
const percentiles = computed(() => scale.percentiles ?? [2, 98]);
const isFixed = computed(() => scale.min !== undefined && scale.max !== undefined);
</script>

<template>
  <RampField :ramp="scale.ramp" :reverse="scale.reverse" @change="set" />
  <ChoiceField
    label="Stretch"
    help="How the ends of the ramp follow the data."
    :value="isFixed ? undefined : (scale.stretch ?? 'percentile')"
    :none="isFixed ? 'Fixed ends' : undefined"
    :options="STRETCHES"
    @change="set({ stretch: $event, min: undefined, max: undefined })"
  />
  <StyleField v-if="!isFixed && scale.stretch === 'sigma'" label="Deviations">
    <NumberInput
      label="Standard deviations"
      :value="scale.sigmas"
      :fallback="3"
      :min="0.1"
      @change="set({ sigmas: $event })"
    />
  </StyleField>
  <StyleField v-else-if="!isFixed && scale.stretch !== 'full'" label="Percentiles">
    <NumberInput
      label="Low percentile"
      :value="percentiles[0]"
      :min="0"
      :max="percentiles[1]"
      @change="set({ percentiles: [$event ?? 2, percentiles[1]] })"
    />
    <NumberInput
      label="High percentile"
      :value="percentiles[1]"
      :min="percentiles[0]"
      :max="100"
      @change="set({ percentiles: [percentiles[0], $event ?? 98] })"
    />
  </StyleField>
  <StyleField label="Ends" help="Type a value to fix an end, or clear it to follow the data.">
    <NumberInput
      label="Low end"
      :value="scale.min"
      :fallback="ends[0]"
      @change="set({ min: $event })"
    />
    <NumberInput
      label="High end"
      :value="scale.max"
      :fallback="ends[1]"
      @change="set({ max: $event })"
    />
  </StyleField>
  <p v-if="isFixed && scale.min! >= scale.max!" class="problem" role="alert">
    The low end must be less than the high end.
  </p>
  <NCheckbox
    size="small"
    :checked="scale.symmetric"
    :disabled="scale.log"
    @update:checked="set({ symmetric: $event })"
  >
    Zero in the middle
  </NCheckbox>
  <NCheckbox size="small" :checked="scale.log" @update:checked="set({ log: $event })">
    Logarithmic
  </NCheckbox>
  <NCheckbox
    size="small"
    :checked="scale.below !== undefined"
    @update:checked="set({ below: $event ? { colour: '#9aa3a9', label: 'Lower' } : undefined })"
  >
    Mark lower values
  </NCheckbox>
  <div v-if="scale.below" class="row">
    <ColourInput
      label="Colour of lower values"
      :value="scale.below.colour"
      @change="set({ below: { ...scale.below, colour: $event } })"
    />
    <TextInput
      label="Label of lower values"
      :value="scale.below.label"
      @change="set({ below: { ...scale.below, label: $event ?? '' } })"
    />
  </div>
</template>
