<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import { computed } from "vue";
import type { VectorStyle } from "../../../app/contract/style.ts";
import { PART } from "../../../app/common/view-shapes.ts";
import { Marker } from "../../../app/graphics/map/marker.ts";
import type { Look } from "../../../app/graphics/map/look.ts";
import ChoiceField from "./ChoiceField.vue";
import NumberInput from "./NumberInput.vue";
import ScaleForm from "./ScaleForm.vue";
import StyleField from "./StyleField.vue";
import TextInput from "./TextInput.vue";

const { look } = defineProps<{ look: Look<VectorStyle> }>();
const emit = defineEmits<{ change: [Partial<VectorStyle>] }>();
const set = (changes: Partial<VectorStyle>) => emit("change", changes);

const style = computed(() => look.style);
const fields = computed(() =>
  (look.info.fields ?? []).map(({ name, numeric }) => ({ value: name, label: name, numeric })),
);
const has = (kind: string) => look.info.geometry === kind || look.info.geometry === "mixed";
const mainKind = computed(() => PART[has("point") ? "point" : has("line") ? "line" : "polygon"]);
</script>

<template>
  <ChoiceField
    label="Colour by"
    none="Nothing"
    :value="style.field"
    :options="fields"
    @change="set({ field: $event, scale: undefined, unit: undefined })"
  />
  <ScaleForm
    :scale="style.scale"
    :statistics="look.statistics.get(style.field!)"
    @change="set({ scale: $event })"
  />
  <StyleField v-if="style.field" label="Unit" help="For the legend.">
    <TextInput label="Unit" :value="style.unit" @change="set({ unit: $event })" />
  </StyleField>

  <h3>Symbol</h3>
  <StyleField :label="has('point') ? 'Size' : 'Line width'">
    <NumberInput
      label="Size"
      unit="px"
      :value="style.size"
      :fallback="new Marker(look).plain(mainKind, '').size"
      :min="0.25"
      :max="60"
      @change="set({ size: $event })"
    />
  </StyleField>
  <ChoiceField
    label="Size by"
    help="The largest value gets the size above."
    none="Nothing"
    :value="style.sizeField"
    :options="fields.filter(({ numeric }) => numeric)"
    @change="set({ sizeField: $event })"
  />
  <ChoiceField
    v-if="has('point')"
    label="Shape by"
    none="Nothing"
    :value="style.shapeField"
    :options="fields"
    @change="set({ shapeField: $event })"
  />
  <ChoiceField
    v-if="has('line') || has('polygon')"
    label="Dash by"
    help="Lines are dashed where this field is neither 0 nor empty."
    none="Nothing"
    :value="style.dashField"
    :options="fields"
    @change="set({ dashField: $event })"
  />
  <NCheckbox
    v-if="has('line')"
    size="small"
    :checked="style.arrows"
    @update:checked="set({ arrows: $event })"
  >
    Arrowheads
  </NCheckbox>
  <NCheckbox
    v-if="has('line')"
    size="small"
    title="Marks round distances from the start of each line."
    :checked="style.stationTicks"
    @update:checked="set({ stationTicks: $event })"
  >
    Station ticks
  </NCheckbox>
  <NCheckbox
    v-if="has('polygon') || has('point')"
    size="small"
    :checked="style.hollow"
    @update:checked="set({ hollow: $event })"
  >
    Outlines only
  </NCheckbox>

  <h3>Display</h3>
  <ChoiceField
    label="Labels"
    none="None"
    :value="style.labelField"
    :options="fields"
    @change="set({ labelField: $event })"
  />
  <StyleField
    label="Draw within"
    help="Hides the layer while a pixel is wider than this, in map units."
  >
    <NumberInput
      label="Widest pixel"
      unit="per px"
      :value="style.maxResolution"
      :min="0"
      @change="set({ maxResolution: $event || undefined })"
    />
  </StyleField>
</template>
