<script setup lang="ts">
import { computed } from "vue";
import { quantity } from "../layers/facts.ts";
import { familyOf } from "../layers/family.ts";
import FamilyPicker from "../layers/FamilyPicker.vue";
import FieldPicker from "../layers/FieldPicker.vue";
import LayerLegend from "../layers/LayerLegend.vue";
import { titledLegend, type LegendSection } from "../../app/graphics/map/look.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { unitOfBand, lookWithBands } from "../../app/graphics/map/bands.ts";
import { useProject } from "../project/store.ts";

const { stack } = defineProps<{
  stack: ShownLayer[];
  /** While the user marks places, the card fades and lets the clicks through. */
  faded?: boolean;
}>();
const store = useProject();

/** The figures that a metrologist expects beside a surface. */
function figuresOf(shown: ShownLayer): string[][] {
  const look = lookWithBands(shown.look);
  if (!shown.kind.ownView || !look) return [];
  if (look.style.scale?.type === "categories") return [];
  const { mean, stdDev, min, max, sampled } = look.statistics.get(look.style.band!)!;
  const unit = unitOfBand(look.info, look.style);
  const height = (value: number) => (sampled ? "≈ " : "") + quantity(value, unit);
  const { columns, rows } = look.info.raster!;
  return [
    // A levelled surface has a mean of zero, but for rounding.
    ["Mean", height(Math.abs(mean) < 1e-9 * stdDev ? 0 : mean)],
    ["Std", height(stdDev)],
    ["Peak to valley", height(max - min)],
    ["Size", `${columns} × ${rows}`],
  ];
}

/** The list of layers explains them all. The card has the selected one, or else the top raster. */
const explained = computed(() => {
  const all = stack.filter(({ legend }) => legend.length > 0);
  const selected = all.find(({ id }) => id === store.selectedId);
  const one = selected ?? all.find(({ kind }) => kind.covers === "all") ?? all.at(0);
  return one ? [one] : [];
});

/** More rows would cover the data, so they are folded away. */
const MOST_ROWS = 6;
const isLong = (sections: LegendSection[]) =>
  sections.flatMap(({ rows }) => rows).length > MOST_ROWS;

const items = computed(() =>
  explained.value.map((shown) => ({
    id: shown.id,
    shown,
    layer: shown.layer,
    figures: figuresOf(shown),
    ...titledLegend(shown.layer.name, shown.legend),
  })),
);
</script>

<template>
  <aside v-if="items.length > 0" class="map-card" :class="{ faded }" aria-label="Legend">
    <section v-for="{ id, shown, layer, title, sections, figures } in items" :key="id">
      <FamilyPicker v-if="familyOf(layer).length > 0" :layer class="picker" />
      <h3 v-else-if="title" class="clipped" :title="title">{{ title }}</h3>
      <FieldPicker :shown class="picker" />
      <details v-if="isLong(sections)">
        <summary class="muted">Classes</summary>
        <LayerLegend :sections="sections" />
      </details>
      <LayerLegend v-else :sections="sections" />
      <div v-for="[name, text] in figures" :key="name" class="row">
        <span class="grow muted">{{ name }}</span>
        {{ text }}
      </div>
    </section>
  </aside>
</template>

<style scoped>
aside {
  right: 8px;
  bottom: 8px;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  width: 172px;
  max-height: 60%;
  font-size: 11px;
}
.faded {
  opacity: 0.35;
  pointer-events: none;
}
summary {
  cursor: pointer;
}
.picker {
  margin-bottom: 4px;
}
h3 {
  margin: 0;
  font-size: 11px;
  font-weight: 600;
}
</style>
