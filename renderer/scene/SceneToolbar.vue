<script setup lang="ts">
import { ImageDown, List, Map as MapIcon, Maximize, SlidersHorizontal } from "@lucide/vue";
import { Compass, SunMedium } from "@lucide/vue";
import { NButton } from "naive-ui";
import { restyle } from "../layers/actions.ts";
import { attributeOptions, toAttribute } from "../../app/graphics/cloud-attributes.ts";
import ChoiceField from "../layers/style/ChoiceField.vue";
import NumberInput from "../layers/style/NumberInput.vue";
import StyleField from "../layers/style/StyleField.vue";
import { isEnabled, runCommand } from "../shell/commands.ts";
import IconButton from "../shell/IconButton.vue";
import DrapeField from "./DrapeField.vue";
import { fittedPose, MAX_ELEVATION, type Sight } from "./sight.ts";
import { useScene } from "./store.ts";

const { sight } = defineProps<{ sight?: Sight }>();
const settings = defineModel<boolean>("settings");
const scene = useScene();

function lookDown({ frame, size }: Sight): void {
  scene.pose = fittedPose(frame, size, { azimuth: 0, elevation: MAX_ELEVATION });
}
</script>

<template>
  <header class="panel-head map-toolbar" role="toolbar" aria-label="3D tools">
    <NButton size="small" quaternary aria-label="Back to the map" @click="scene.open = false">
      <template #icon><MapIcon :size="16" /></template>
      Map
    </NButton>
    <IconButton :icon="Maximize" label="Show all" @click="scene.pose = undefined" />
    <IconButton
      :icon="Compass"
      label="Look straight down"
      :disabled="!sight"
      @click="lookDown(sight!)"
    />
    <ChoiceField
      v-if="scene.cloudStyle && scene.styledCloud?.info"
      class="setting colour"
      label="Colour"
      :value="scene.cloudStyle.attribute"
      :options="attributeOptions(scene.styledCloud.info)"
      @change="restyle(scene.styledCloud, toAttribute($event))"
    />
    <DrapeField v-else-if="scene.surface" class="setting colour" label="Colour" />
    <StyleField class="setting heights" label="Heights ×" help="Vertical exaggeration">
      <NumberInput
        label="Vertical exaggeration"
        :value="scene.exaggeration"
        :fallback="sight?.frame.exaggeration"
        :min="0"
        @change="scene.exaggeration = $event || undefined"
      />
    </StyleField>
    <span class="grow" />
    <IconButton
      :icon="SunMedium"
      label="Depth shading"
      :active="scene.options.shading"
      @click="scene.options.shading = !scene.options.shading"
    />
    <IconButton
      :icon="List"
      label="Legend in the view"
      :active="scene.options.legend"
      @click="scene.options.legend = !scene.options.legend"
    />
    <IconButton
      :icon="SlidersHorizontal"
      label="Settings of the 3D view"
      :active="settings"
      @click="settings = !settings"
    />
    <IconButton
      :icon="ImageDown"
      label="Save a picture"
      :disabled="!isEnabled('exportMap')"
      @click="runCommand('exportMap')"
    />
  </header>
</template>

<style scoped>
header > .setting.setting {
  grid-template-columns: auto minmax(0, 1fr);
  margin-left: 8px;
  white-space: nowrap;
}
.colour {
  flex: 0 1 200px;
  min-width: 130px;
}
.heights {
  flex: 0 0 128px;
}
</style>
