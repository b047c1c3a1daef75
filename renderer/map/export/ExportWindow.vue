<script setup lang="ts">
import { NButton, NCheckbox, NInput, NModal, NSpin } from "naive-ui";
import { buffer, createEmpty, extend, getHeight, getIntersection, getWidth } from "ol/extent.js";
import { computed, reactive, ref, shallowRef } from "vue";
import type { Extent, Point } from "../../../app/contract/data.ts";
import { familyOf } from "../../layers/family.ts";
import ChoiceField from "../../layers/style/ChoiceField.vue";
import NumberInput from "../../layers/style/NumberInput.vue";
import StyleField from "../../layers/style/StyleField.vue";
import { useAnswer } from "../../platform/answer.ts";
import { saveFile } from "../../platform/files.ts";
import { useProject } from "../../project/store.ts";
import { onCommand } from "../../shell/commands.ts";
import { whileBusy } from "../../shell/notices.ts";
import { useMap } from "../store.ts";
import { useBasemap } from "../use-basemap.ts";
import { useMapView } from "../view.ts";
import { dotsOf, paintFigure, type Figure } from "./figure.ts";
import { FORMATS } from "./formats.ts";
import { paintSeries } from "./series.ts";

const PAGES = [
  { label: "A4, wide", value: "297 210" },
  { label: "A4, tall", value: "210 297" },
  { label: "A3, wide", value: "420 297" },
  { label: "Letter, wide", value: "279.4 215.9" },
  { label: "Letter, tall", value: "215.9 279.4" },
  { label: "Journal, two columns", value: "180 120" },
  { label: "Journal, one column", value: "90 110" },
];
/** Browsers give no larger canvas, and the window would run short of memory before that. */
const LIMITS = { side: 16_000, dots: 40e6 };
const PREVIEW_DOTS = 1100;

const [store, map, view, basemap] = [useProject(), useMap(), useMapView(), useBasemap()];
const open = ref(false);
const settings = reactive({ title: "", legend: true, scaleBar: true, northArrow: true });
const millimetres = shallowRef<Point>([297, 210]);
const dpi = ref(300);
const zoomWindow = shallowRef<Extent>();

onCommand(
  "exportMap",
  () => {
    const top = view.inSight.find(({ kind }) => kind.cells) ?? view.inSight[0];
    settings.title = view.compared ? "" : top.layer.name;
    [open.value, zoomWindow.value] = [true, undefined];
  },
  () => view.inSight.some(({ look }) => look) && view.ground !== undefined,
);

/** The view, less its margins that no layer reaches. */
function framed(): Extent {
  if (view.surface || basemap.address) return view.extent;
  const data = view.inSight.reduce(
    (all, { look }) => extend(all, look?.extent ?? all),
    createEmpty(),
  );
  const seen = getIntersection(data, view.extent);
  const side = Math.max(getWidth(seen), getHeight(seen));
  if (!(side > 20 * view.place.resolution)) return view.extent;
  return getIntersection(buffer(seen, 0.03 * side), view.extent) as Extent;
}

const figure = (): Figure => ({
  ...settings,
  scenes: view.panes.map((stack, side) => ({
    stack,
    crs: view.crs,
    stretch: view.stretch,
    basemap: basemap.address,
    name: view.compared?.[side].layer.name,
  })),
  extent: framed(),
  ground: view.ground!,
  axesUnit: view.surface && view.unit,
  millimetres: millimetres.value,
  zoomWindow: zoomWindow.value,
});

const {
  value: preview,
  problem,
  waiting,
} = useAnswer(
  () =>
    open.value
      ? [settings, millimetres.value, zoomWindow.value, view.inSight.map(({ look }) => look?.key)]
      : undefined,
  async () =>
    (
      await paintFigure(figure(), (25.4 * PREVIEW_DOTS) / Math.max(...millimetres.value))
    ).toDataURL(),
  250,
);

const dots = computed(() => millimetres.value.map((side) => dotsOf(side, dpi.value)));
const tooLarge = computed(
  () => Math.max(...dots.value) > LIMITS.side || dots.value[0] * dots.value[1] > LIMITS.dots,
);
const page = computed(
  () => PAGES.find(({ value }) => value === millimetres.value.join(" "))?.value,
);
const setSide = (axis: number, side = 100) =>
  (millimetres.value = millimetres.value.with(axis, side) as Point);

async function chooseZoomWindow(wanted: boolean): Promise<void> {
  zoomWindow.value = undefined;
  if (!wanted) return;
  open.value = false;
  const corners = await map.pick("extent", view.crs);
  zoomWindow.value = corners?.flatMap(view.toView) as Extent | undefined;
  open.value = true;
}

async function save(format: keyof typeof FORMATS): Promise<void> {
  const chosen = figure();
  const make = async () => FORMATS[format](await paintFigure(chosen, dpi.value), chosen, dpi.value);
  const name = `${settings.title.trim() || store.name}.${format}`;
  if (await saveFile("Export the map", name, () => whileBusy("Drawing the map…", make)))
    open.value = false;
}

const varied = computed(() => view.inSight.find(({ layer }) => familyOf(layer).length > 0));

async function saveSeries(): Promise<void> {
  const make = () => paintSeries(figure(), varied.value!, dpi.value);
  if (
    await saveFile("Export the maps", `${store.name}.zip`, () =>
      whileBusy("Drawing the maps…", make),
    )
  )
    open.value = false;
}
</script>

<template>
  <NModal
    v-model:show="open"
    preset="card"
    size="small"
    title="Export map"
    style="width: min(880px, 94vw)"
  >
    <div class="export">
      <div class="settings">
        <StyleField label="Title">
          <NInput
            v-model:value="settings.title"
            size="small"
            placeholder="None"
            :input-props="{ 'aria-label': 'Title' }"
          />
        </StyleField>
        <ChoiceField
          label="Page"
          :value="page"
          :none="page ? undefined : 'Own size'"
          :options="PAGES"
          @change="millimetres = $event.split(' ').map(Number) as Point"
        />
        <StyleField label="Size">
          <NumberInput
            v-for="(label, axis) in ['Width', 'Height']"
            :key="label"
            :label
            unit="mm"
            :value="millimetres[axis]"
            :min="40"
            :max="1200"
            @change="setSide(axis, $event)"
          />
        </StyleField>
        <StyleField label="Resolution">
          <NumberInput
            label="Resolution"
            unit="dpi"
            :value="dpi"
            :min="48"
            :max="1200"
            @change="dpi = $event ?? 300"
          />
        </StyleField>
        <p :class="tooLarge ? 'problem' : 'muted'">
          That is {{ dots.join(" × ") }} pixels{{
            tooLarge ? ", which is too many. Lower the resolution" : ""
          }}.
        </p>
        <NCheckbox v-model:checked="settings.legend">Legend</NCheckbox>
        <template v-if="!view.surface">
          <NCheckbox v-model:checked="settings.scaleBar">Scale bar</NCheckbox>
          <NCheckbox v-model:checked="settings.northArrow">North arrow</NCheckbox>
        </template>
        <NCheckbox :checked="!!zoomWindow" @update:checked="chooseZoomWindow">
          Zoom window…
        </NCheckbox>
        <p class="muted">The page shows what is in view on the map.</p>
      </div>
      <div class="preview" :aria-busy="waiting">
        <p v-if="problem" class="problem">{{ problem }}</p>
        <img v-else-if="preview" :src="preview" alt="Preview of the page" />
        <NSpin v-else size="small" />
      </div>
    </div>
    <template #footer>
      <div class="row">
        <NButton v-if="varied" :disabled="tooLarge || !!problem" @click="saveSeries">
          Save all {{ familyOf(varied.layer).length }} maps of this result…
        </NButton>
        <span class="grow" />
        <NButton @click="open = false">Cancel</NButton>
        <NButton :disabled="tooLarge || !!problem" @click="save('pdf')">Save as PDF…</NButton>
        <NButton type="primary" :disabled="tooLarge || !!problem" @click="save('png')"
          >Save as PNG…</NButton
        >
      </div>
    </template>
  </NModal>
</template>

<style scoped>
.export {
  display: grid;
  grid-template-columns: 250px minmax(0, 1fr);
  gap: 16px;
}
.settings {
  display: grid;
  align-content: start;
  gap: 8px;
}
p {
  margin: 0;
}
.preview {
  display: flex;
  align-items: center;
  justify-content: center;
  height: min(430px, 62vh);
  padding: 12px;
  border-radius: 4px;
  background: var(--map-background);
}
img {
  max-width: 100%;
  max-height: 100%;
  box-shadow: var(--shadow);
}
</style>
