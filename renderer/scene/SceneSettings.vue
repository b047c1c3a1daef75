<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import { computed } from "vue";
import { formatNumber } from "../../app/common/numbers.ts";
import { restyle } from "../layers/actions.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { useLayers } from "../layers/store.ts";
import ChoiceField from "../layers/style/ChoiceField.vue";
import NumberInput from "../layers/style/NumberInput.vue";
import PointSizeField from "../layers/style/PointSizeField.vue";
import StyleField from "../layers/style/StyleField.vue";
import DrapeField from "./DrapeField.vue";
import type { Sight } from "./sight.ts";
import { isCloud, useScene, type Pose } from "./store.ts";

const { sight } = defineProps<{ sight?: Sight; features: ShownLayer[] }>();
const emit = defineEmits<{ move: [Partial<Pose>] }>();
const [scene, layers] = [useScene(), useLayers()];

const BUDGETS = [1e5, 2.5e5, 5e5, 1e6, 2e6, 4e6].map((value) => ({
  value,
  label: `${formatNumber(value)} points`,
}));
/** In place of a field's name. */
const ON_TOP = " on top";

const surfaces = computed(() =>
  scene.rasters.map(({ id, layer }) => ({ value: id, label: layer.name })),
);
const hasClouds = computed(() => !scene.lead?.kind.ownView && layers.onMap.some(isCloud));

function chooseSurface(id?: string): void {
  scene.surfaceId = id;
  scene.exaggeration = undefined;
}

const heightOptions = ({ info }: ShownLayer) => [
  {
    value: ON_TOP,
    label: scene.surface ? "On the surface" : scene.styledCloud ? "On the cloud" : "Level",
  },
  ...(info?.fields ?? [])
    .filter(({ numeric }) => numeric)
    .map(({ name }) => ({ value: name, label: name })),
];
function heightsOf(shown: ShownLayer): string | undefined {
  const heights = scene.heightsOf(shown);
  return heights === true ? ON_TOP : heights;
}

const camera = computed(() => {
  if (!sight) return [];
  const { body, zoom } = sight.frame;
  const perUnit = zoom * (body.unit === "°" ? 1 : body.lengths[0]);
  const unit = { "°": "m", "map units": "" }[body.unit] ?? body.unit;
  return [
    { key: "azimuth", label: "Azimuth", unit: "°", per: 1 },
    { key: "elevation", label: "Elevation", unit: "°", per: 1 },
    { key: "distance", label: "Distance", unit, per: perUnit },
  ] as const;
});
</script>

<template>
  <aside aria-label="Settings of the 3D view">
    <template v-if="surfaces.length > 0">
      <ChoiceField
        label="Surface"
        help="The raster whose values are the heights."
        none="None"
        :value="scene.surface?.id"
        :options="surfaces"
        @change="chooseSurface"
      />
      <DrapeField v-if="scene.surface" label="Draped with" />
    </template>
    <NCheckbox v-if="hasClouds" v-model:checked="scene.withClouds" size="small">
      Point clouds
    </NCheckbox>
    <PointSizeField
      v-if="scene.cloudStyle"
      :size="scene.cloudStyle.size"
      @change="restyle(scene.styledCloud!, { size: $event })"
    />
    <ChoiceField
      label="Detail"
      help="The most points that are drawn at once. Choose fewer if the view is slow."
      :value="scene.options.budget"
      :options="BUDGETS"
      @change="scene.options.budget = $event"
    />
    <NCheckbox v-model:checked="scene.options.axes" size="small">Axes</NCheckbox>
    <h3 v-if="sight">Camera</h3>
    <StyleField v-for="{ key, label, unit, per } in camera" :key :label>
      <NumberInput
        :label
        :unit
        :value="Number((sight!.pose[key] / per).toPrecision(per === 1 ? 3 : 4))"
        @change="$event === undefined || emit('move', { [key]: $event * per })"
      />
    </StyleField>
    <h3 v-if="features.length > 0">Heights of points and lines</h3>
    <ChoiceField
      v-for="shown in features"
      :key="shown.id"
      :label="shown.layer.name"
      help="By default features have their own heights, or lie on top if they have none."
      none="Automatic"
      :value="heightsOf(shown)"
      :options="heightOptions(shown)"
      @change="scene.heights[shown.id] = $event === ON_TOP || $event"
    />
  </aside>
</template>

<style scoped>
aside {
  display: grid;
  flex: none;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 6px;
  width: 236px;
  padding: 8px 10px;
  overflow: auto;
  overflow-wrap: anywhere;
  border-left: 1px solid var(--line);
}
h3 {
  margin: 2px 0 0;
  padding-top: 6px;
  border-top: 1px solid var(--line);
  font-size: 12px;
  font-weight: 600;
}
</style>
