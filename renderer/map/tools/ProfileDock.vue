<script setup lang="ts">
// The values of the rasters in sight along a line, or the section of a mesh, as a chart that follows the mouse.
import { refThrottled } from "@vueuse/core";
import { NSelect } from "naive-ui";
import { computed, ref } from "vue";
import { sameJson } from "../../../app/common/form-values.ts";
import type { Chart } from "../../../app/contract/chart.ts";
import { unitOfBand, lookWithBands } from "../../../app/graphics/map/bands.ts";
import { useAnswer } from "../../platform/answer.ts";
import { api } from "../../platform/api.ts";
import { useProject } from "../../project/store.ts";
import MapDock from "../MapDock.vue";
import { useMap } from "../store.ts";
import { useMapView } from "../view.ts";
import { HINTS, useTrace } from "./trace.ts";

/** In letters. The dock is low. */
const MAX_AXIS_NAME = 14;

const [store, map, view] = [useProject(), useMap(), useMapView()];
const quit = () => (map.tool = "identify");
const trace = useTrace("line", { quit });
const line = refThrottled(
  computed(() => trace.live),
  200,
);

const rasters = computed(() =>
  view.inSight.flatMap(({ id, layer, look: given }) => {
    const look = lookWithBands(given);
    if (!look) return [];
    const { shown, key, info, style } = look;
    const { min, max } = look.statistics.get(style.band!) ?? { min: NaN, max: NaN };
    const unit = unitOfBand(info, style);
    return [{ id, name: layer.name, unit, min, max, shown, key, band: style.band! }];
  }),
);
const picked = ref<string[]>();
const chosen = computed(() => {
  const ids = picked.value ?? view.compared?.map(({ id }) => id) ?? [];
  const found = rasters.value.filter(({ id }) => ids.includes(id));
  if (found.length > 0) return found;
  // The selected raster, with those that read well on its axis, such as another year's DEM.
  const main = rasters.value.find(({ id }) => id === store.selectedId) ?? rasters.value[0];
  return rasters.value.filter(
    (other) =>
      other === main ||
      (main.unit && other.unit === main.unit && other.min < main.max && other.max > main.min),
  );
});

/** The selected layer, or else the topmost, if it has a section of its own. */
const sectioned = computed(() => {
  const fitting = view.inSight.filter(
    ({ kind, look }) => look && (kind.cells ?? kind.display?.section),
  );
  const main = fitting.find(({ id }) => id === store.selectedId) ?? fitting.at(0);
  return main?.kind.display?.section ? main : undefined;
});
const section = useAnswer(
  () => {
    const { key, style, time } = sectioned.value?.look ?? {};
    return key && line.value.length > 1 ? { line: line.value, key, style, time } : undefined;
  },
  async ({ line }, signal) => {
    const { kind, look } = sectioned.value!;
    return kind.display!.section!(look!, line, signal);
  },
);

const profile = useAnswer(
  () =>
    !sectioned.value && line.value.length > 1 && chosen.value.length > 0
      ? { line: line.value, of: chosen.value }
      : undefined,
  async ({ line, of }, signal): Promise<Chart> => {
    const profiles = await Promise.all(
      of.map(({ shown, band }) => api.map.profile({ ...shown, band, line }, signal)),
    );
    const [first] = of;
    const other = of.find(({ unit }) => unit && first.unit && unit !== first.unit);
    return {
      title: "Profile",
      x: { label: "Distance", unit: profiles[0].unit, min: 0 },
      y: {
        label: of.length > 1 || first.name.length > MAX_AXIS_NAME ? "Value" : first.name,
        unit: first.unit,
      },
      y2: other && { label: other.name, unit: other.unit },
      series: profiles.map(({ distances, values }, i) => ({
        type: "line",
        name: of[i].name,
        x: distances,
        y: values,
        secondAxis: other && of[i].unit === other.unit,
      })),
    };
  },
);
const answer = computed(() => (sectioned.value ? section : profile));
</script>

<template>
  <MapDock
    aria-label="Profile along a line"
    :chart="answer.value.value"
    :problem="answer.problem.value"
    :waiting="answer.waiting.value || !sameJson(line, trace.live)"
    :hint="HINTS.line"
    close-label="Close the profile"
    @close="quit"
  >
    <NSelect
      v-if="rasters.length > 1 && !sectioned"
      class="layers"
      size="tiny"
      multiple
      max-tag-count="responsive"
      aria-label="Layers in the profile"
      :value="chosen.map(({ id }) => id)"
      :options="rasters.map(({ id, name }) => ({ value: id, label: name }))"
      @update:value="picked = $event"
    />
  </MapDock>
</template>

<style scoped>
.layers {
  position: absolute;
  top: 5px;
  left: 70px;
  width: min(260px, 45%);
}
</style>
