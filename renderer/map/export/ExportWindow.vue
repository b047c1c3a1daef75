<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import { buffer, createEmpty, extend, getHeight, getIntersection, getWidth } from "ol/extent.js";
import { computed, reactive, ref, shallowRef } from "vue";
import type { Extent } from "../../../app/contract/data.ts";
import { familyOf } from "../../layers/family.ts";
import type { ShownLayer } from "../../layers/shown-layer.ts";
import { onCommand } from "../../shell/commands.ts";
import { useMap } from "../store.ts";
import { useBasemap } from "../use-basemap.ts";
import { useMapView } from "../view.ts";
import { paintFigure, type Figure } from "./figure.ts";
import type { Page } from "./page.ts";
import PageWindow from "./PageWindow.vue";

const [map, view, basemap] = [useMap(), useMapView(), useBasemap()];
const open = ref(false);
const title = ref("");
const settings = reactive({ scaleBar: true, northArrow: true });
const zoomWindow = shallowRef<Extent>();

onCommand(
  "exportMap",
  () => {
    const top = view.inSight.find(({ kind }) => kind.cells) ?? view.inSight[0];
    title.value = view.compared ? "" : top.layer.name;
    [open.value, zoomWindow.value] = [true, undefined];
  },
  () => view.inSight.some(({ look }) => look) && view.ground !== undefined,
);

/** The view, less its margins that no layer reaches. */
function framed(): Extent {
  if (basemap.address && !view.surface) return view.extent;
  const data = view.inSight.reduce(
    (all, { look }) => extend(all, look?.extent ?? all),
    createEmpty(),
  );
  const seen = getIntersection([...view.toView(data), ...view.toView(data.slice(2))], view.extent);
  const side = Math.max(getWidth(seen), getHeight(seen));
  if (!(side > 20 * view.place.resolution)) return view.extent;
  return getIntersection(buffer(seen, view.surface ? 0 : 0.03 * side), view.extent) as Extent;
}

const varied = computed(() => view.inSight.find(({ layer }) => familyOf(layer).length > 0));

function paint(page: Page, dpi: number, standIn?: ShownLayer): Promise<HTMLCanvasElement> {
  const figure: Figure = {
    ...page,
    ...settings,
    scenes: view.panes.map((stack, side) => ({
      stack: stack.map((shown) => (shown === varied.value && standIn) || shown),
      crs: view.crs,
      stretch: view.stretch,
      basemap: basemap.address,
      name: view.compared?.[side].layer.name,
    })),
    extent: framed(),
    ground: view.ground!,
    axesUnit: view.surface && view.unit,
    zoomWindow: zoomWindow.value,
  };
  return paintFigure(figure, dpi);
}

async function chooseZoomWindow(wanted: boolean): Promise<void> {
  zoomWindow.value = undefined;
  if (!wanted) return;
  open.value = false;
  const corners = await map.pick("extent", view.crs);
  zoomWindow.value = corners?.flatMap(view.toView) as Extent | undefined;
  open.value = true;
}
</script>

<template>
  <PageWindow
    v-model:open="open"
    v-model:title="title"
    heading="Export map"
    noun="map"
    :content="[settings, zoomWindow, view.inSight.map(({ look }) => look?.key)]"
    :varied
    :paint
  >
    <template v-if="!view.surface">
      <NCheckbox v-model:checked="settings.scaleBar">Scale bar</NCheckbox>
      <NCheckbox v-model:checked="settings.northArrow">North arrow</NCheckbox>
    </template>
    <NCheckbox :checked="!!zoomWindow" @update:checked="chooseZoomWindow">Zoom window…</NCheckbox>
    <p class="muted">The page shows what is in view on the map.</p>
  </PageWindow>
</template>
