<script setup lang="ts">
// The drawing of a chart, which fills its parent.
import { useElementSize } from "@vueuse/core";
import type { EChartsType } from "echarts/core";
import { onBeforeUnmount, shallowRef, useTemplateRef, watchPostEffect } from "vue";
import type { Chart } from "../../app/contract/chart.ts";
import type { Point } from "../../app/contract/data.ts";
import { isDark } from "../shell/theme.ts";
import { loadChartEngine, type ChartEngine, type ChartPick } from "./charts.ts";

const props = defineProps<{ chart: Chart; selectedRows?: number[]; zoomable?: boolean }>();
const emit = defineEmits<{ pick: [ChartPick]; drawn: [] }>();

const NEAR_PIXELS = 14;
const element = useTemplateRef("element");
const { width, height } = useElementSize(element);
const engine = shallowRef<ChartEngine>();
let drawing: EChartsType | undefined;

void loadChartEngine().then((loaded) => (engine.value = loaded));

const toPixel = (point: Point, yAxisIndex = 0) =>
  drawing!.convertToPixel({ xAxisIndex: 0, yAxisIndex }, point) as Point;
const fromPixel = (pixel: Point) =>
  drawing!.convertFromPixel({ xAxisIndex: 0, yAxisIndex: 0 }, pixel) as Point;
defineExpose({ toPixel, fromPixel });

/** The row of the nearest point, since small points are hard to hit. */
function rowNear([left, top]: Point): number | undefined {
  let [nearest, row]: [number, number?] = [NEAR_PIXELS];
  for (const series of props.chart.series) {
    if (series.type !== "points") continue;
    for (const [i, each] of (series.rows ?? []).entries()) {
      const axis = series.secondAxis && props.chart.y2 ? 1 : 0;
      const [x, y] = toPixel([series.x[i] ?? NaN, series.y[i] ?? NaN], axis);
      const distance = Math.hypot(x - left, y - top);
      if (distance < nearest) [nearest, row] = [distance, each];
    }
  }
  return row;
}

function pick({ offsetX, offsetY }: { offsetX: number; offsetY: number }): void {
  const pixel: Point = [offsetX, offsetY];
  const row = rowNear(pixel);
  if (row !== undefined || drawing!.containPixel({ gridIndex: 0 }, pixel)) {
    emit("pick", { row, point: fromPixel(pixel) });
  }
}

watchPostEffect(() => {
  if (!engine.value || !element.value || width.value < 60 || height.value < 60) return;
  // A canvas that is a fraction of a pixel too wide is blurred.
  const size = { width: Math.floor(width.value), height: Math.floor(height.value) };
  if (!drawing) {
    drawing = engine.value.init(element.value, null, size);
    drawing.getZr().on("click", pick);
  }
  const { chart, selectedRows, zoomable } = props;
  const look = { ...size, dark: isDark.value, selectedRows, zoomable };
  drawing.resize(size);
  drawing.setOption(engine.value.chartOption(chart, look), { notMerge: true });
  emit("drawn");
});
onBeforeUnmount(() => drawing?.dispose());
</script>

<template>
  <div ref="element" class="chart-canvas" role="img" :aria-label="chart.title" />
</template>

<style scoped>
.chart-canvas {
  position: absolute;
  inset: 0;
  overflow: hidden;
}
</style>
