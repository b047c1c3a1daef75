<script setup lang="ts">
// Sets up the page of a picture of the 3D view, previews it and saves it.
import { NButton, NCheckbox, NInput } from "naive-ui";
import { computed, ref, shallowRef } from "vue";
import { areTooManyDots, dotsOf, MM_PER_INCH } from "../../app/common/figures.ts";
import type { Point } from "../../app/contract/data.ts";
import type { PageFigure } from "../../app/contract/figure.ts";
import PageFields from "../figures/PageFields.vue";
import PagePreview from "../figures/PagePreview.vue";
import { familyOf } from "../layers/family.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import StyleField from "../layers/style/StyleField.vue";
import { useAnswer } from "../platform/answer.ts";
import { saveFile } from "../platform/files.ts";
import { useProject } from "../project/store.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import { whileBusy } from "../shell/notices.ts";
import { useWrongField } from "../shell/wrong-fields.ts";
import type { Page, PaintPage } from "./page.ts";
import { encodePicture } from "./picture-file.ts";
import { paintSeries } from "./picture-series.ts";

const props = defineProps<{
  /** The layer that can show other outputs of its run, each of which may have a page. */
  varied?: ShownLayer;
  /** It changes, as JSON, whenever `paint` would give another picture. */
  content: unknown;
  paint: PaintPage;
}>();
const open = defineModel<boolean>("open", { required: true });
const title = defineModel<string>("title", { required: true });

const PREVIEW_DOTS = 1100;

const store = useProject();
const legend = ref(true);
const size = shallowRef<Pick<PageFigure, "width" | "height" | "dpi">>({
  width: 297,
  height: 210,
  dpi: 300,
});
const page = computed((): Page => {
  const { width, height = Math.round(0.7 * width) } = size.value;
  return { title: title.value, legend: legend.value, millimetres: [width, height] };
});

const {
  value: preview,
  problem,
  waiting,
} = useAnswer(
  () => (open.value ? [page.value, props.content] : undefined),
  async () => {
    const fitting = (MM_PER_INCH * PREVIEW_DOTS) / Math.max(...page.value.millimetres);
    return (await props.paint(page.value, fitting)).toDataURL();
  },
  250,
);

const wrongField = useWrongField();
const canSave = computed(() => {
  const dots = page.value.millimetres.map((side) => dotsOf(side, size.value.dpi)) as Point;
  return !areTooManyDots(dots) && !problem.value && !wrongField.value;
});

async function saveAs(
  name: string,
  what: string,
  make: Parameters<typeof saveFile>[2],
): Promise<void> {
  const saved = await saveFile(`Export ${what}`, name, () =>
    whileBusy(`Drawing ${what}…`, async () => make()),
  );
  if (saved) open.value = false;
}

const save = (format: "pdf" | "png") =>
  saveAs(`${title.value.trim() || store.name}.${format}`, "the picture", async () => {
    const { dpi } = size.value;
    return encodePicture(await props.paint(page.value, dpi), format, page.value, dpi);
  });

const saveSeries = () =>
  saveAs(`${store.name}.zip`, "the pictures", () =>
    paintSeries(props.paint, page.value, props.varied!, size.value.dpi),
  );
</script>

<template>
  <DialogWindow v-model:show="open" title="Save a picture of the 3D view" :width="880">
    <div class="export">
      <div class="settings">
        <StyleField label="Title">
          <NInput
            v-model:value="title"
            size="small"
            placeholder="None"
            :input-props="{ 'aria-label': 'Title' }"
          />
        </StyleField>
        <PageFields
          :page="size"
          :fitted-height="page.millimetres[1]"
          @change="size = { ...size, ...$event }"
        />
        <NCheckbox v-model:checked="legend">Legend</NCheckbox>
        <p class="muted">The page shows what is in view.</p>
      </div>
      <PagePreview :address="preview" :problem :waiting />
    </div>
    <template #footer>
      <NButton v-if="varied" :disabled="!canSave" @click="saveSeries">
        Save all {{ familyOf(varied.layer).length }} pictures of this result…
      </NButton>
      <span class="grow" />
      <NButton @click="open = false">Cancel</NButton>
      <NButton :disabled="!canSave" @click="save('pdf')">Save as PDF…</NButton>
      <NButton type="primary" :disabled="!canSave" @click="save('png')">Save as PNG…</NButton>
    </template>
  </DialogWindow>
</template>

<style scoped>
.export {
  display: grid;
  grid-template: min(454px, 65vh) / 250px minmax(0, 1fr);
  gap: 16px;
}
.settings {
  display: grid;
  align-content: start;
  gap: 8px;
}
.export :deep(p) {
  margin: 0;
}
</style>
