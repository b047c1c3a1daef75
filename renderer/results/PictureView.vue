<script setup lang="ts">
// An output that is a picture. As an image, an SVG can run no script.
import { Download, Maximize2 } from "@lucide/vue";
import { useElementVisibility, useObjectUrl } from "@vueuse/core";
import { NImagePreview } from "naive-ui";
import { ref, useTemplateRef } from "vue";
import { extensionOf } from "../../app/common/paths.ts";
import type { Output } from "../../app/contract/result.ts";
import { useAnswer } from "../platform/answer.ts";
import { readFile } from "../platform/files.ts";
import IconButton from "../shell/IconButton.vue";
import { saveCopy } from "./run-actions.ts";

const props = defineProps<{ output: Output }>();

const seen = useElementVisibility(useTemplateRef("root"), { once: true });
const enlarged = ref(false);
const { value: picture, problem } = useAnswer(
  () => (seen.value ? props.output.path : undefined),
  async (path) =>
    new Blob([await readFile(path)], {
      type: `image/${extensionOf(path).replace("svg", "svg+xml")}`,
    }),
);
const address = useObjectUrl(picture);
</script>

<template>
  <figure ref="root" :aria-label="output.label">
    <figcaption class="row">
      <span class="grow clipped">{{ output.label }}</span>
      <IconButton :icon="Download" label="Save a copy" @click="saveCopy(output)" />
      <IconButton :icon="Maximize2" label="Enlarge the picture" @click="enlarged = true" />
    </figcaption>
    <img v-if="address" :src="address" :alt="output.label" @click="enlarged = true" />
    <p v-else class="muted">{{ problem }}</p>
    <NImagePreview v-model:show="enlarged" :src="address" />
  </figure>
</template>

<style scoped>
figure {
  display: flex;
  flex-direction: column;
  min-width: 0;
  margin: 0;
}
figcaption {
  gap: 0;
  font-weight: 600;
}
img {
  flex: 1;
  min-height: 0;
  object-fit: contain;
  cursor: zoom-in;
}
</style>
