<script setup lang="ts">
import { until } from "@vueuse/core";
import { nextTick, ref } from "vue";
import { familyOf } from "../layers/family.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import type { Page } from "./page.ts";
import PictureWindow from "./PictureWindow.vue";
import { onCommand } from "../shell/commands.ts";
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

async function paint(page: Page, dpi: number, standIn?: ShownLayer): Promise<HTMLCanvasElement> {
  contents.drapeWith(standIn);
  try {
    await nextTick();
    await until(contents.busy).toBe(false);
    if (contents.problem.value) throw new Error(contents.problem.value);
    emit("drawn");
    return paintPicture(stage, contents, page, dpi);
  } finally {
    contents.drapeWith(undefined);
  }
}
</script>

<template>
  <PictureWindow
    v-model:open="open"
    v-model:title="title"
    :varied="scene.drape && familyOf(scene.drape.layer).length > 0 ? scene.drape : undefined"
    :content="scene.options"
    :paint
  />
</template>
