<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from "vue";
import type { Extent } from "../../app/contract/data.ts";
import { isDark } from "../shell/theme.ts";
import { AXES_MARGINS, paintAxes } from "./painting/axes.ts";
import { useMapView } from "./view.ts";

const view = useMapView();
const canvas = useTemplateRef("canvas");

watchPostEffect(() => {
  if (!canvas.value) return;
  const [top, right, bottom, left] = AXES_MARGINS;
  const [width, height] = view.size;
  canvas.value.width = (left + width + right) * devicePixelRatio;
  canvas.value.height = (top + height + bottom) * devicePixelRatio;
  const context = canvas.value.getContext("2d")!;
  context.scale(devicePixelRatio, devicePixelRatio);
  const extent = [...view.toData(view.extent), ...view.toData(view.extent.slice(2))] as Extent;
  const colour = isDark.value ? "#9ba6ae" : "#5c676f";
  paintAxes(context, [left, top, left + width, top + height], extent, view.unit, colour);
});
</script>

<template>
  <canvas ref="canvas" role="img" :aria-label="`Axes of x and y in ${view.unit}`" />
</template>

<style scoped>
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
}
</style>
