<script setup lang="ts">
import { ArrowLeftRight } from "@lucide/vue";
import { NSelect, type SelectOption } from "naive-ui";
import { h } from "vue";
import { rampColours } from "../../../app/graphics/ramps.ts";
import { RAMP_NAMES, type RampName } from "../../../app/contract/ramp-names.ts";
import IconButton from "../../shell/IconButton.vue";
import StyleField from "./StyleField.vue";

const props = defineProps<{ ramp: RampName; reverse?: boolean }>();
defineEmits<{ change: [{ ramp?: RampName; reverse?: boolean }] }>();

const options = RAMP_NAMES.map((name) => ({ value: name, label: name }));

function strip({ value }: SelectOption, width: string) {
  const colours = rampColours(value as RampName, 9, props.reverse).join();
  const background = `linear-gradient(to right, ${colours})`;
  return h("span", {
    title: value,
    "aria-hidden": true,
    style: { background, width, height: "12px", display: "block" },
  });
}
const withName = (option: SelectOption) =>
  h("span", { class: "row" }, [strip(option, "110px"), option.value]);
</script>

<template>
  <StyleField label="Ramp">
    <NSelect
      class="grow"
      size="small"
      :value="ramp"
      :options
      :virtual-scroll="false"
      :consistent-menu-width="false"
      :render-label="withName"
      :render-tag="({ option }) => strip(option, '100%')"
      :node-props="() => ({ role: 'option' })"
      @update:value="$emit('change', { ramp: $event })"
    />
    <IconButton
      :icon="ArrowLeftRight"
      label="Reverse the ramp"
      :active="reverse"
      @click="$emit('change', { reverse: !reverse })"
    />
  </StyleField>
</template>
