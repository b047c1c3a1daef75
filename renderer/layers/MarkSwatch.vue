<script setup lang="ts">
// A legend's sample of a symbol, painted by the code that paints the map.
import { useTemplateRef, watchPostEffect } from "vue";
import {
  paintSwatch,
  SWATCH_WIDTH,
  swatchHeight,
  type Mark,
} from "../../app/graphics/map/marks.ts";

const { mark } = defineProps<{ mark: Mark }>();
const canvas = useTemplateRef("canvas");
const SHARPNESS = 2;

watchPostEffect(() => {
  if (!canvas.value) return;
  canvas.value.width = SHARPNESS * SWATCH_WIDTH;
  canvas.value.height = SHARPNESS * swatchHeight(mark);
  const context = canvas.value.getContext("2d")!;
  context.scale(SHARPNESS, SHARPNESS);
  paintSwatch(context, mark, 0, 0);
});
</script>

<template>
  <canvas ref="canvas" :style="{ width: `${SWATCH_WIDTH}px` }" />
</template>

<style scoped>
canvas {
  flex: none;
}
/* So that a dark symbol is seen. */
.dark canvas {
  border-radius: 3px;
  background: #6b757d;
}
</style>
