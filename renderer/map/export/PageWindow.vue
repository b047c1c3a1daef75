<script setup lang="ts">
// Sets up a page, previews it and saves it. The slot takes the settings of what is painted on it.
import { NButton, NCheckbox, NInput, NSpin } from "naive-ui";
import { computed, ref, shallowRef } from "vue";
import type { Point } from "../../../app/contract/data.ts";
import { familyOf } from "../../layers/family.ts";
import type { ShownLayer } from "../../layers/shown-layer.ts";
import ChoiceField from "../../layers/style/ChoiceField.vue";
import NumberInput from "../../layers/style/NumberInput.vue";
import StyleField from "../../layers/style/StyleField.vue";
import { useAnswer } from "../../platform/answer.ts";
import { saveFile } from "../../platform/files.ts";
import { useProject } from "../../project/store.ts";
import DialogWindow from "../../shell/DialogWindow.vue";
import { whileBusy } from "../../shell/notices.ts";
import { useWrongField } from "../../shell/wrong-fields.ts";
import { dotsOf } from "./figure.ts";
import { FORMATS } from "./formats.ts";
import type { Page, PaintPage } from "./page.ts";
import { paintSeries } from "./series.ts";

const props = defineProps<{
  heading: string;
  /** What one page is called, such as "map". */
  noun: string;
  /** The layer that can show other outputs of its run, each of which may have a page. */
  varied?: ShownLayer;
  /** It changes, as JSON, whenever `paint` would give another picture. */
  content: unknown;
  paint: PaintPage;
}>();
const open = defineModel<boolean>("open", { required: true });
const title = defineModel<string>("title", { required: true });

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

const store = useProject();
const legend = ref(true);
const millimetres = shallowRef<Point>([297, 210]);
const dpi = ref(300);
const page = computed((): Page => ({
  title: title.value,
  legend: legend.value,
  millimetres: millimetres.value,
}));

const {
  value: preview,
  problem,
  waiting,
} = useAnswer(
  () => (open.value ? [page.value, props.content] : undefined),
  async () => {
    const fitting = (25.4 * PREVIEW_DOTS) / Math.max(...millimetres.value);
    return (await props.paint(page.value, fitting)).toDataURL();
  },
  250,
);

const dots = computed(() => millimetres.value.map((side) => dotsOf(side, dpi.value)));
const tooLarge = computed(
  () => Math.max(...dots.value) > LIMITS.side || dots.value[0] * dots.value[1] > LIMITS.dots,
);
const wrongField = useWrongField();
const canSave = computed(() => !tooLarge.value && !problem.value && !wrongField.value);
const paper = computed(
  () => PAGES.find(({ value }) => value === millimetres.value.join(" "))?.value,
);
const setSide = (axis: number, side = 100) =>
  (millimetres.value = millimetres.value.with(axis, side) as Point);

async function saveAs(name: string, what: string, make: () => Promise<Blob>): Promise<void> {
  const saved = await saveFile(`Export ${what}`, name, () => whileBusy(`Drawing ${what}…`, make));
  if (saved) open.value = false;
}

const save = (format: keyof typeof FORMATS) =>
  saveAs(`${title.value.trim() || store.name}.${format}`, `the ${props.noun}`, async () =>
    FORMATS[format](await props.paint(page.value, dpi.value), page.value, dpi.value),
  );

const saveSeries = () =>
  saveAs(`${store.name}.zip`, `the ${props.noun}s`, () =>
    paintSeries(props.paint, page.value, props.varied!, dpi.value),
  );
</script>

<template>
  <DialogWindow v-model:show="open" :title="heading" :width="880">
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
        <ChoiceField
          label="Page"
          :value="paper"
          :none="paper ? undefined : 'Own size'"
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
        <NCheckbox v-model:checked="legend">Legend</NCheckbox>
        <slot />
      </div>
      <div class="preview" :aria-busy="waiting">
        <p v-if="problem" class="problem">{{ problem }}</p>
        <img v-else-if="preview" :src="preview" alt="Preview of the page" />
        <NSpin v-else size="small" />
      </div>
    </div>
    <template #footer>
      <NButton v-if="varied" :disabled="!canSave" @click="saveSeries">
        Save all {{ familyOf(varied.layer).length }} {{ noun }}s of this result…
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
  grid-template-columns: 250px minmax(0, 1fr);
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
