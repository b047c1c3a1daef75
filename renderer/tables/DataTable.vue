<script setup lang="ts">
// A layer's rows, paged by the engine. Its selection is the map's.
import {
  ChevronFirst,
  ChevronLast,
  ChevronLeft,
  ChevronRight,
  Download,
  ListChecks,
  ListFilter,
  Wrench,
} from "@lucide/vue";
import { NInput, NSpin } from "naive-ui";
import { computed, watch } from "vue";
import { baseName } from "../../app/common/paths.ts";
import { formatNumber } from "../../app/common/numbers.ts";
import type { Layer } from "../../app/contract/project.ts";
import { api } from "../platform/api.ts";
import { chooseFiles } from "../platform/files.ts";
import { useProject } from "../project/store.ts";
import IconButton from "../shell/IconButton.vue";
import MenuButton from "../shell/MenuButton.vue";
import { showDone } from "../shell/notices.ts";
import { tableActions } from "./actions.ts";
import { PAGE_ROWS, usePaging } from "./paging.ts";
import RowGrid from "./RowGrid.vue";
import { useSelection } from "./selection.ts";

const props = defineProps<{ layer: Layer }>();

const store = useProject();
const looks = computed(() => {
  const { origin } = props.layer;
  const run = store.project.runs.find(({ id }) => id === origin?.run);
  return origin && run?.outputs[origin.output]?.columns;
});

const selection = useSelection();
const selected = computed(() =>
  selection.current?.layerId === props.layer.id ? selection.current.rows : [],
);
const { filter, sort, selectedOnly, query, page, problem, waiting, sortBy, reveal, goTo } =
  usePaging(
    () => props.layer.source,
    () => selected.value,
  );

watch(
  selected,
  (rows, before) => {
    if (rows.length > 0 && (selection.current?.from !== "table" || !before)) reveal(rows.at(-1)!);
  },
  { immediate: true },
);

function select(rows: number[]): void {
  selection.current =
    rows.length > 0 ? { layerId: props.layer.id, rows, from: "table" } : undefined;
}

const status = computed(() => {
  if (!page.value) return "";
  const { offset, rows, matching, total } = page.value;
  const [first, last, some, all] = [offset + 1, offset + rows.length, matching, total].map(
    (count) => formatNumber(count),
  );
  const range = matching > PAGE_ROWS ? `${first}–${last} of ` : "";
  return matching < total
    ? `${range}${some} matching, of ${all}`
    : `${range}${all} ${total === 1 ? "row" : "rows"}`;
});

const turns = computed(() => {
  const { offset = 0, matching = 0 } = page.value ?? {};
  if (matching <= PAGE_ROWS) return [];
  const [atStart, atEnd] = [offset === 0, offset + PAGE_ROWS >= matching];
  return [
    { icon: ChevronFirst, label: "First page", to: 0, disabled: atStart },
    { icon: ChevronLeft, label: "Previous page", to: offset - PAGE_ROWS, disabled: atStart },
    { icon: ChevronRight, label: "Next page", to: offset + PAGE_ROWS, disabled: atEnd },
    { icon: ChevronLast, label: "Last page", to: matching - 1, disabled: atEnd },
  ];
});

const actions = computed(() => {
  const { source } = props.layer;
  const matching = filter.value.trim() && !waiting.value ? (page.value?.matching ?? 0) : 0;
  const choices = [
    {
      adjective: "selected",
      count: selected.value.length,
      query: { source, only: selected.value },
    },
    { adjective: "matching", count: matching, query: query.value },
  ];
  return tableActions(
    props.layer,
    choices.filter(({ count }) => count > 0),
  );
});

async function save(): Promise<void> {
  const name = `${props.layer.name} rows.csv`;
  const [to] = await chooseFiles({
    title: "Save these rows",
    mode: "save",
    name,
    extensions: ["csv"],
  });
  if (!to) return;
  await api.data.exportRows({ ...query.value, to });
  showDone(`Saved ${baseName(to)}.`);
}
</script>

<template>
  <section class="panel" :aria-label="`Table of ${layer.name}`" :aria-busy="waiting">
    <div class="row bar">
      <slot />
      <NInput
        v-model:value="filter"
        class="filter"
        size="small"
        clearable
        placeholder="Find text, or: depth > 2"
        title="Words to find in any column, or conditions such as: depth > 2 and site = A"
        :input-props="{ 'aria-label': 'Filter the rows', spellcheck: false }"
      >
        <template #prefix><ListFilter :size="14" class="muted" /></template>
      </NInput>
      <IconButton
        v-if="selected.length > 0 || selectedOnly"
        :icon="ListChecks"
        :label="`Show only the ${selected.length} selected`"
        :active="selectedOnly"
        @click="selectedOnly = !selectedOnly"
      />
      <NSpin v-if="waiting" :size="14" />
      <span class="grow clipped muted status" role="status">{{ status }}</span>
      <IconButton
        v-for="{ to, ...turn } in turns"
        :key="turn.label"
        v-bind="turn"
        @click="goTo(to)"
      />
      <MenuButton
        v-if="actions.length > 0"
        :icon="Wrench"
        label="Select, add a field or join"
        :actions
      />
      <IconButton :icon="Download" label="Save these rows as CSV" :disabled="!page" @click="save" />
    </div>
    <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
    <RowGrid
      v-else-if="page"
      :page="page"
      :sort="sort"
      :selected="selected"
      :looks="looks"
      @sort="sortBy"
      @select="select"
    />
  </section>
</template>

<style scoped>
.bar {
  flex: none;
  gap: 2px;
  padding: 4px 6px;
}
.filter {
  flex: 0 100 240px;
  min-width: 110px;
  margin-right: 4px;
}
.status {
  flex-basis: auto;
  padding: 0 6px;
  text-align: right;
}
.problem {
  padding: 8px 12px;
}
</style>
