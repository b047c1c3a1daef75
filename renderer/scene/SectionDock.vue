<script setup lang="ts">
// A cloud from the side, along a line that is drawn on the map.
import { NCheckbox } from "naive-ui";
import { computed, ref } from "vue";
import type { Point } from "../../app/contract/data.ts";
import { newId } from "../../app/common/project-edits.ts";
import type { CloudStyle } from "../../app/contract/style.ts";
import type { Look } from "../../app/graphics/map/look.ts";
import NumberInput from "../layers/style/NumberInput.vue";
import MapDock from "../map/MapDock.vue";
import { useOverlay } from "../map/overlay.ts";
import { roundBelow } from "../../app/common/numbers.ts";
import { useMap } from "../map/store.ts";
import { HINTS, useTrace } from "../map/tools/trace.ts";
import { useMapView } from "../map/view.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";
import { useProject } from "../project/store.ts";
import { sectionChart } from "./section-chart.ts";
import { isCloud } from "./store.ts";

/** As many as a chart draws quickly. */
const MAX_POINTS = 12_000;
/** Until the user sets a width, the line is about so many times as long as the strip is wide. */
const SLENDERNESS = 25;

const [store, map, view] = [useProject(), useMap(), useMapView()];
const quit = () => (map.tool = "identify");
const trace = useTrace("line", { quit });
const chosenWidth = ref<number>();
const equalScales = ref(false);
const asker = newId();

/** The selected cloud, or else the topmost. */
const cloud = computed(() => {
  const clouds = view.inSight.filter((shown) => isCloud(shown) && shown.look);
  return clouds.find(({ id }) => id === store.selectedId) ?? clouds[0];
});
const look = computed(() => cloud.value?.look as Look<CloudStyle> | undefined);

const {
  value: cut,
  problem,
  waiting,
} = useAnswer(
  () => {
    if (!look.value || trace.points.length < 2) return undefined;
    const { shown, key, style } = look.value;
    const attribute = style.attribute!;
    return { ...shown, key, attribute, line: trace.points, width: chosenWidth.value };
  },
  async (asked, signal) => {
    const { length } = await api.map.measure({ ...asked, closed: false }, signal);
    const width = asked.width ?? Number(roundBelow(length / SLENDERNESS).toPrecision(1));
    const section = await api.scene.section({ ...asked, width, budget: MAX_POINTS, asker }, signal);
    return { ...asked, width, section };
  },
);

const chart = computed<ReturnType<typeof sectionChart> | undefined>((last) => {
  if (!cut.value || !look.value || cut.value.section.total === 0) return undefined;
  if (cut.value.attribute !== look.value.style.attribute) return last;
  return sectionChart(cut.value.section, look.value, cut.value.width, equalScales.value);
});
const hint = computed(() => {
  if (!cloud.value) return "Switch on a point cloud.";
  return cut.value ? "The strip holds no point. Widen it, or draw another line." : HINTS.line;
});

/** The two long sides of each leg of the strip. */
useOverlay(() => {
  if (!cut.value) return [];
  const { line, width, section } = cut.value;
  const [perX, perY] = section.lengths;
  const sides = line.slice(1).flatMap((to, i) => {
    const [dx, dy] = [(to[0] - line[i][0]) * perX, (to[1] - line[i][1]) * perY];
    const share = width / 2 / Math.hypot(dx, dy);
    return [share, -share].map((by) =>
      [line[i], to].map(([x, y]): Point => [x - (by * dy) / perX, y + (by * dx) / perY]),
    );
  });
  return [{ type: "MultiLineString", coordinates: sides }];
});
</script>

<template>
  <MapDock
    aria-label="Cross-section of a cloud"
    :waiting
    :chart
    :problem
    :hint
    close-label="Close the cross-section"
    @close="quit"
  >
    <div class="row options">
      <span class="muted">Width</span>
      <NumberInput
        label="Width of the strip"
        :value="chosenWidth"
        :fallback="cut?.width"
        :unit="cut && cut.section.unit.length < 4 ? cut.section.unit : undefined"
        :min="0"
        @change="chosenWidth = $event || undefined"
      />
      <NCheckbox v-model:checked="equalScales" size="small">True scale</NCheckbox>
    </div>
  </MapDock>
</template>

<style scoped>
.map-dock {
  --dock-height: min(240px, 52%);
}
.options {
  position: absolute;
  top: 2px;
  left: 116px;
  width: 230px;
}
</style>
