<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import { computed } from "vue";
import type { RasterStyle } from "../../../app/contract/style.ts";
import { contourIntervalOf } from "../../../app/graphics/map/raster-colours.ts";
import { bandOptions, toBand } from "../../../app/graphics/map/bands.ts";
import type { Look } from "../../../app/graphics/map/look.ts";
import ChoiceField from "./ChoiceField.vue";
import NumberInput from "./NumberInput.vue";
import NumbersInput from "./NumbersInput.vue";
import ScaleForm from "./ScaleForm.vue";
import StyleField from "./StyleField.vue";
import TextInput from "./TextInput.vue";

const { look } = defineProps<{ look: Look<RasterStyle> }>();
const emit = defineEmits<{ change: [Partial<RasterStyle>] }>();
const set = (changes: Partial<RasterStyle>) => emit("change", changes);

const MODES: { value: NonNullable<RasterStyle["mode"]>; label: string }[] = [
  { value: "colour", label: "Colours" },
  { value: "hillshade", label: "Hillshade" },
  { value: "rgb", label: "RGB picture" },
];
const MEDIANS = [3, 5, 7].map((side) => ({ value: side, label: `${side} × ${side} median` }));
const SUN = [
  { key: "azimuth", label: "Sun from", fallback: 315, unit: "°", min: 0, max: 360 },
  { key: "altitude", label: "Sun height", fallback: 45, unit: "°", min: 1, max: 90 },
  { key: "zFactor", label: "Exaggerate", fallback: 1, unit: "times", min: 0, max: undefined },
] as const;

const style = computed(() => look.style);
const bands = computed(() => bandOptions(look.info));
const setChannel = (channel: number, band: number) =>
  set({ rgbBands: style.value.rgbBands!.with(channel, band) as RasterStyle["rgbBands"] });
</script>

<template>
  <ChoiceField
    label="Draw as"
    :value="style.mode"
    :options="bands.length > 1 ? MODES : MODES.slice(0, 2)"
    @change="set({ mode: $event })"
  />
  <template v-if="style.mode === 'rgb'">
    <ChoiceField
      v-for="(label, channel) in ['Red', 'Green', 'Blue']"
      :key="label"
      :label
      :value="style.rgbBands![channel]"
      :options="bands"
      @change="setChannel(channel, $event)"
    />
  </template>
  <ChoiceField
    v-else-if="bands.length > 1"
    label="Band"
    :value="style.band"
    :options="bands"
    @change="set(toBand($event, look.info))"
  />
  <template v-if="style.mode === 'colour'">
    <ScaleForm
      :scale="style.scale"
      :statistics="look.statistics.get(style.band!)"
      @change="set({ scale: $event })"
    />
    <NCheckbox
      size="small"
      :checked="style.hatch === true"
      @update:checked="set({ hatch: $event || undefined })"
    >
      Draw as hatching
    </NCheckbox>
    <h3>Relief</h3>
    <NCheckbox
      size="small"
      :checked="style.relief !== undefined"
      @update:checked="set({ relief: $event ? {} : undefined })"
    >
      Shade the colours
    </NCheckbox>
  </template>
  <template v-if="style.mode === 'hillshade' || (style.mode === 'colour' && style.relief)">
    <StyleField v-for="{ key, ...input } in SUN" :key :label="input.label">
      <NumberInput
        v-bind="input"
        :value="style.relief?.[key]"
        @change="set({ relief: { ...style.relief, [key]: $event } })"
      />
    </StyleField>
  </template>
  <h3>Display</h3>
  <template v-if="style.mode !== 'rgb'">
    <NCheckbox
      size="small"
      :checked="style.contours !== undefined"
      @update:checked="set({ contours: $event ? {} : undefined })"
    >
      Draw contours
    </NCheckbox>
    <StyleField v-if="style.contours" label="Interval">
      <NumberInput
        label="Contour interval"
        :value="style.contours.interval"
        :fallback="contourIntervalOf(look)"
        :min="0"
        @change="set({ contours: { interval: $event || undefined } })"
      />
    </StyleField>
  </template>
  <NumbersInput
    v-if="style.mode !== 'hillshade'"
    label="Leave out"
    help="Values that are not drawn, parted by spaces."
    placeholder="Such as 0"
    :values="style.transparent"
    @change="set({ transparent: $event })"
  />
  <ChoiceField
    label="Filter"
    help="Calms a noisy map. The stored values do not change."
    none="None"
    :value="style.median"
    :options="MEDIANS"
    @change="set({ median: $event })"
  />
  <StyleField v-if="style.mode === 'colour'" label="Unit" help="For the legend.">
    <TextInput
      label="Unit"
      :value="style.unit"
      :placeholder="look.info.raster!.units[style.band! - 1]"
      @change="set({ unit: $event })"
    />
  </StyleField>
</template>
