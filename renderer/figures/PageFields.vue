<script setup lang="ts">
// The size and resolution of a page.
import { computed } from "vue";
import { areTooManyDots, dotsOf } from "../../app/common/figures.ts";
import type { Point } from "../../app/contract/data.ts";
import type { PageFigure } from "../../app/contract/figure.ts";
import ChoiceField from "../layers/style/ChoiceField.vue";
import NumberInput from "../layers/style/NumberInput.vue";
import StyleField from "../layers/style/StyleField.vue";

type PageSize = Pick<PageFigure, "width" | "height" | "dpi">;

const { page, fittedHeight } = defineProps<{
  page: PageSize;
  /** The height of a page that has none of its own. */
  fittedHeight?: number;
}>();
const emit = defineEmits<{ change: [Partial<PageSize>] }>();

const PAGES = [
  { label: "Journal, two columns", value: "180" },
  { label: "Journal, one and a half", value: "140" },
  { label: "Journal, one column", value: "90" },
  { label: "A4, wide", value: "297 210" },
  { label: "A4, tall", value: "210 297" },
  { label: "A3, wide", value: "420 297" },
  { label: "Letter, wide", value: "279.4 215.9" },
  { label: "Letter, tall", value: "215.9 279.4" },
];

const paper = computed(
  () => PAGES.find(({ value }) => value === [page.width, page.height].join(" ").trim())?.value,
);
const dots = computed(
  () => [page.width, page.height ?? fittedHeight ?? 0].map((mm) => dotsOf(mm, page.dpi)) as Point,
);

function choose(value?: string): void {
  if (!value) return;
  const [width, height] = value.split(" ").map(Number);
  emit("change", { width, height });
}
</script>

<template>
  <ChoiceField
    label="Page"
    :value="paper"
    :none="paper ? undefined : 'Own size'"
    :options="PAGES"
    @change="choose"
  />
  <StyleField label="Size" help="With no height, the page is as high as it needs to be.">
    <NumberInput
      label="Width"
      unit="mm"
      :value="page.width"
      :min="40"
      :max="1200"
      @change="emit('change', { width: $event ?? page.width })"
    />
    <NumberInput
      label="Height"
      unit="mm"
      :value="page.height"
      :fallback="fittedHeight"
      :min="40"
      :max="1200"
      @change="emit('change', { height: $event })"
    />
  </StyleField>
  <StyleField label="Resolution" :help="`A PNG file has ${dots.join(' × ')} pixels.`">
    <NumberInput
      label="Resolution"
      unit="dpi"
      :value="page.dpi"
      :min="48"
      :max="1200"
      @change="emit('change', { dpi: $event ?? 300 })"
    />
  </StyleField>
  <p v-if="areTooManyDots(dots)" class="problem">
    That is {{ dots.join(" × ") }} pixels, which is too many. Lower the resolution.
  </p>
</template>
