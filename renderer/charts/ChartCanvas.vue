<script setup lang="ts">
// The drawing of a chart, which fills its parent.
import { useElementSize } from "@vueuse/core";
import type { EChartsType, Payload } from "echarts/core";
import { onBeforeUnmount, ref, shallowRef, useTemplateRef, watchPostEffect } from "vue";
import type { Chart, ChartEdits } from "../../app/contract/chart.ts";
import type { Point } from "../../app/contract/data.ts";
import type { Frame } from "../../app/graphics/charts/shapes.ts";
import { isDark } from "../shell/theme.ts";
import { loadChartEngine, type ChartEngine, type ChartPick } from "./charts.ts";
import TrackCursor from "./TrackCursor.vue";

defineOptions({ inheritAttrs: false });
const props = defineProps<{ chart: Chart; selectedRows?: number[]; zoomable?: boolean }>();
const emit = defineEmits<{ pick: [ChartPick]; drawn: []; hide: [names: string[]] }>();

const NEAR_PIXELS = 14;
const element = useTemplateRef("element");
const { width, height } = useElementSize(element);
const engine = shallowRef<ChartEngine>();
let drawing: EChartsType | undefined;
const plot = shallowRef<Frame>();
/** The x under the pointer. */
const pointed = ref<number>();
/** The user's zoom and page of the legend, which outlast the redrawing after a click on the legend. */
const moves = new Map<string, Payload>();
let keepsMoves = false;

void loadChartEngine().then((loaded) => (engine.value = loaded));

const toPixel = (point: Point, yAxisIndex = 0) =>
  drawing!.convertToPixel({ xAxisIndex: 0, yAxisIndex }, point) as Point;
const fromPixel = (pixel: Point, yAxisIndex = 0) =>
  drawing!.convertFromPixel({ xAxisIndex: 0, yAxisIndex }, pixel) as Point;

/** The chart's edits, with the ranges that the user has zoomed to. */
function editsAsShown(): ChartEdits | undefined {
  const { edits, y2 } = props.chart;
  if (!plot.value || !moves.has("dataZoom")) return edits;
  const { x, y, width, height } = plot.value;
  const corners: Point[] = [
    [x, y],
    [x + width, y + height],
  ];
  function range(side: 0 | 1, yAxisIndex = 0) {
    const ends = corners.map((corner) => fromPixel(corner, yAxisIndex)[side]);
    return { min: Math.min(...ends), max: Math.max(...ends) };
  }
  return {
    ...edits,
    x: { ...edits?.x, ...range(0) },
    y: { ...edits?.y, ...range(1) },
    y2: y2 && { ...edits?.y2, ...range(1, 1) },
  };
}
defineExpose({ toPixel, fromPixel, editsAsShown });

function listen(to: EChartsType): void {
  to.getZr().on("click", pick);
  to.getZr().on("mousemove", ({ offsetX, offsetY }) => {
    const pixel: Point = [offsetX, offsetY];
    const isOnTrack = props.chart.track && to.containPixel({ gridIndex: 0 }, pixel);
    pointed.value = isOnTrack ? fromPixel(pixel)[0] : undefined;
  });
  to.getZr().on("globalout", () => (pointed.value = undefined));
  for (const type of ["dataZoom", "legendScroll"]) {
    to.on(type.toLowerCase(), (event) => void moves.set(type, { ...(event as Payload), type }));
  }
  to.on("legendselectchanged", (event) => {
    const { selected } = event as { selected: Record<string, boolean> };
    keepsMoves = true;
    emit(
      "hide",
      Object.keys(selected).filter((name) => !selected[name]),
    );
  });
}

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
    listen(drawing);
  }
  const { chart, selectedRows, zoomable } = props;
  const look = { ...size, dark: isDark.value, selectedRows, zoomable, interactive: true };
  drawing.resize(size);
  const option = engine.value.chartOption(chart, look);
  const [grid] = option.grid as { left: number; top: number; width: number; height: number }[];
  plot.value = { ...grid, x: grid.left, y: grid.top };
  drawing.setOption(option, { notMerge: true });
  if (!keepsMoves) moves.clear();
  for (const move of [...moves.values()]) drawing.dispatchAction(move);
  keepsMoves = false;
  emit("drawn");
});
onBeforeUnmount(() => drawing?.dispose());
</script>

<template>
  <div ref="element" class="chart-canvas" role="img" :aria-label="chart.title" v-bind="$attrs" />
  <TrackCursor
    v-if="chart.track && plot"
    :track="chart.track"
    :axis="chart.x"
    :plot
    :pointed
    :pixel-of="(x) => toPixel([x, 1])[0]"
  />
</template>

<style scoped>
.chart-canvas {
  position: absolute;
  inset: 0;
  overflow: hidden;
}
</style>
