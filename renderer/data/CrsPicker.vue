<script setup lang="ts">
// Chooses a coordinate system by name, place or code, or takes a pasted definition. Use `v-model`.
import { computed, ref } from "vue";
import type { Crs } from "../../app/contract/data.ts";
import type { CrsEntry } from "../../app/contract/services/data.ts";
import { useLayers } from "../layers/store.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";
import PickList from "../shell/PickList.vue";

const { label = "Coordinate system", placeholder = "Search by name, place or EPSG code" } =
  defineProps<{ label?: string; placeholder?: string; clearable?: boolean }>();
const crs = defineModel<Crs | null>();

const layers = useLayers();
/** Undefined until the list is first opened. */
const query = ref<string>();

async function search(text: string, signal: AbortSignal): Promise<CrsEntry[]> {
  const found = await api.data.searchCrs({ query: text }, signal);
  if (text || !layers.crs) return found;
  const own = await api.data.describeCrs({ crs: layers.crs }, signal);
  return [{ ...own, area: "The map's own" }, ...found.filter((entry) => entry.crs !== own.crs)];
}

const { value: matches, problem, waiting } = useAnswer(() => query.value, search, 120);
const { value: chosen } = useAnswer(
  () => (crs.value ? { crs: crs.value } : undefined),
  api.data.describeCrs,
);

const codeOf = (text: Crs) => (/^\w+:\S+$/.test(text) ? text : "");
const optionOf = ({ crs, name, area }: CrsEntry) => ({
  value: crs,
  label: codeOf(crs) ? `${name} (${crs})` : name,
  title: area,
});
const options = computed(() =>
  (matches.value ?? (chosen.value ? [{ ...chosen.value, crs: crs.value! }] : [])).map(optionOf),
);
const fallback = (value: string | number) =>
  chosen.value ? { ...optionOf(chosen.value), value } : { value, label: codeOf(String(value)) };
</script>

<template>
  <PickList
    :value="crs ?? null"
    :label="label"
    remote
    :clearable="clearable"
    :placeholder="placeholder"
    :options="options"
    :loading="waiting"
    :fallback-option="fallback"
    @update:value="crs = $event"
    @update:show="$event && (query = '')"
    @search="query = $event"
  >
    <template #empty>
      {{ waiting ? "Searching…" : (problem ?? "Nothing matches. Try a country or a code.") }}
    </template>
  </PickList>
</template>
