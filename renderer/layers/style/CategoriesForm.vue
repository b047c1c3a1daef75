<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import { computed } from "vue";
import { categoryEntries, resolveScale } from "../../../app/graphics/scales.ts";
import type { ValueStatistics, ColourScale } from "../../../app/contract/style.ts";
import EntryList from "./EntryList.vue";

type Categories = Extract<ColourScale, { type: "categories" }>;

const { scale, statistics } = defineProps<{ scale: Categories; statistics: ValueStatistics }>();
const emit = defineEmits<{ change: [ColourScale] }>();

const entries = computed(() => categoryEntries(scale, statistics));
const set = (changes: Partial<Categories>) =>
  emit("change", { ...scale, entries: entries.value, ...changes });

/** The row after the entries is that of all other values. */
function edit(index: number, changes: { colour?: string; label?: string }): void {
  const entry = entries.value[index];
  if (entry) return set({ entries: entries.value.with(index, { ...entry, ...changes }) });
  const { colours, label } = scale.others!;
  set({
    others: { colours: changes.colour ? [changes.colour] : colours, label: changes.label ?? label },
  });
}
</script>

<template>
  <p v-if="entries.length === 0 && !scale.others" class="muted" style="margin: 0">
    There are too many different values to list, so each takes a colour by chance.
  </p>
  <template v-else>
    <EntryList
      :entries="resolveScale(scale, statistics).entries"
      @colour="(index, colour) => edit(index, { colour })"
      @label="(index, label) => edit(index, { label })"
    />
    <NCheckbox
      size="small"
      :checked="scale.others !== undefined"
      @update:checked="
        set({ others: $event ? { colours: ['#c3c9cd'], label: 'Other' } : undefined })
      "
    >
      Draw all other values too
    </NCheckbox>
  </template>
</template>
