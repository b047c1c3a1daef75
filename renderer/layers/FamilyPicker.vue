<script setup lang="ts">
import { NSelect } from "naive-ui";
import { computed } from "vue";
import type { Layer } from "../../app/contract/project.ts";
import { useIdentify } from "../map/tools/identify.ts";
import { familyOf, switchOutput } from "./family.ts";

const { layer } = defineProps<{ layer: Layer }>();
const options = computed(() =>
  familyOf(layer).map(({ name, origin }) => ({ label: name, value: origin.output })),
);

function pick(output: string): void {
  // What was read at a click would now stand under the wrong name.
  useIdentify().clear();
  switchOutput(layer, output);
}
</script>

<template>
  <NSelect
    size="tiny"
    filterable
    role="group"
    aria-label="What the layer shows"
    :value="layer.origin!.output"
    :options
    :virtual-scroll="false"
    :consistent-menu-width="false"
    :node-props="() => ({ role: 'option' })"
    @update:value="pick"
  />
</template>
