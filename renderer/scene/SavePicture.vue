<script setup lang="ts">
import { until } from "@vueuse/core";
import { zipSync } from "fflate";
import { NButton } from "naive-ui";
import { nextTick, ref } from "vue";
import { FORMATS } from "../map/export/formats.ts";
import type { Page } from "../map/export/page.ts";
import PageWindow from "../map/export/PageWindow.vue";
import { safeName, saveFile } from "../platform/files.ts";
import { onCommand } from "../shell/commands.ts";
import { whileBusy } from "../shell/notices.ts";
import type { Contents } from "./contents.ts";
import { paintPicture } from "./picture.ts";
import type { Stage } from "./stage.ts";
import { useScene } from "./store.ts";

const { stage, contents } = defineProps<{ stage: Stage; contents: Contents }>();
/** The picture is drawn on the view's own canvas, which then has to be drawn again. */
const emit = defineEmits<{ drawn: [] }>();

const scene = useScene();
const open = ref(false);
const title = ref("");

onCommand(
  "exportMap",
  () => ([open.value, title.value] = [true, (scene.drape ?? scene.ground)!.layer.name]),
  () => !!contents.sight.value && !!scene.ground,
);

async function paint(page: Page, dpi: number): Promise<HTMLCanvasElement> {
  await nextTick();
  await until(contents.busy).toBe(false);
  if (contents.problem.value) throw new Error(contents.problem.value);
  emit("drawn");
  return paintPicture(stage, contents, page, dpi);
}

/** The same view with each raster draped in turn, under that raster's name. */
async function zipOfAll(page: Page, dpi: number): Promise<Uint8Array<ArrayBuffer>> {
  const [chosen, files] = [scene.drapeId, new Map<string, Uint8Array>()];
  try {
    for (const { id, layer, missing } of scene.rasters) {
      if (missing) continue;
      scene.drapeId = id;
      const own = { ...page, title: page.title && layer.name };
      const png = await FORMATS.png(await paint(own, dpi), own, dpi);
      files.set(
        safeName(`${files.size + 1} ${layer.name}.png`),
        new Uint8Array(await png.arrayBuffer()),
      );
    }
  } finally {
    scene.drapeId = chosen;
  }
  return new Uint8Array(zipSync(Object.fromEntries(files), { level: 0 }));
}

async function saveAll(page: Page, dpi: number): Promise<void> {
  const make = () => whileBusy("Drawing the pictures…", () => zipOfAll(page, dpi));
  if (await saveFile("Save the pictures", `${scene.surface!.layer.name}.zip`, make)) {
    open.value = false;
  }
}
</script>

<template>
  <PageWindow
    v-model:open="open"
    v-model:title="title"
    heading="Save a picture of the 3D view"
    subject="the view"
    :content="scene.options"
    :paint
  >
    <p class="muted">The page shows all that the view shows now.</p>
    <template #actions="{ page, dpi, disabled }">
      <NButton
        v-if="scene.surface && scene.rasters.length > 1"
        :disabled
        @click="saveAll(page, dpi)"
      >
        Save one for each raster…
      </NButton>
    </template>
  </PageWindow>
</template>
