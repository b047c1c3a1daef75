<script setup lang="ts">
// One page of rows. Click or arrow keys select, with Ctrl to add and Shift for a range.
import { ArrowDown, ArrowUp } from "@lucide/vue";
import { computed, onMounted, useTemplateRef, watch } from "vue";
import type { FieldValue } from "../../app/contract/geometry.ts";
import type { Output } from "../../app/contract/result.ts";
import type { RowQuery, TablePage } from "../../app/contract/services/data.ts";

const props = defineProps<{
  page: TablePage;
  sort: RowQuery["sort"];
  selected: number[];
  looks?: Output["columns"];
}>();
const emit = defineEmits<{ sort: [column: number]; select: [rows: number[]] }>();

const root = useTemplateRef("root");
const chosen = computed(() => new Set(props.selected));
const rows = computed(() => props.page.rows.map(({ row }) => row));
/** As they are shown. `i` is the place in the file. */
const columns = computed(() => {
  const all = props.page.columns.map((column, i) => ({ ...column, i }));
  const leads = ({ name }: { name: string }) => Number(props.looks?.[name]?.leads ?? false);
  return all.filter(({ name }) => !props.looks?.[name]?.hidden).sort((a, b) => leads(b) - leads(a));
});

/**
 * Six digits, or millimetres on a map coordinate. Only a column that no tool has labelled may
 * hold degrees, which need six decimals. The tooltip has them all.
 */
function shown(value: FieldValue, column: string): string {
  if (typeof value !== "number" || Number.isInteger(value)) return String(value ?? "");
  if (Math.abs(value) >= 1000) return String(Number(value.toFixed(3)));
  const mayBeDegrees = Math.abs(value) >= 1 && props.looks?.[column]?.label === undefined;
  return String(Number(mayBeDegrees ? value.toFixed(6) : value.toPrecision(6)));
}

/** Why a cell is not to be trusted, if the tool that wrote it says so. */
function doubtAbout(cells: FieldValue[], column: number): string | undefined {
  const { columns } = props.page;
  const doubt = props.looks?.[columns[column].name]?.doubt;
  const value = doubt && cells[columns.findIndex(({ name }) => name === doubt.column)];
  return doubt && Number(value) >= doubt.from ? doubt.reason : undefined;
}

function refusalOf(cells: FieldValue[]): string | undefined {
  const column = props.page.columns.findIndex(({ name }) => props.looks?.[name]?.refusal);
  return cells[column] ? String(cells[column]) : undefined;
}

function choose(row: number, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
  const [from, to] = [rows.value.indexOf(props.selected[0]), rows.value.indexOf(row)];
  const others = props.selected.filter((each) => each !== row);
  if (shiftKey && from >= 0) {
    const range = rows.value.slice(Math.min(from, to), Math.max(from, to) + 1);
    emit("select", from > to ? range.reverse() : range);
  } else if (ctrlKey || metaKey) emit("select", chosen.value.has(row) ? others : [...others, row]);
  else emit("select", [row]);
}

function step(by: number, event: KeyboardEvent): void {
  const row = rows.value[rows.value.indexOf(props.selected.at(-1) ?? -1) + by];
  if (row !== undefined) choose(row, event);
}

function showSelected(): void {
  const row = root.value?.querySelector(`[data-row="${props.selected.at(-1)}"]`);
  row?.scrollIntoView({ block: "nearest" });
}

watch(
  () => props.page,
  () => root.value?.scrollTo({ top: 0 }),
  { flush: "post" },
);
watch(() => [props.page, props.selected], showSelected, { flush: "post" });
onMounted(showSelected);

function sortOf(column: number) {
  if (props.sort?.column !== column) return undefined;
  return props.sort.descending ? "descending" : "ascending";
}
</script>

<template>
  <div
    ref="root"
    class="panel-body"
    tabindex="0"
    @keydown.down.prevent="step(1, $event)"
    @keydown.up.prevent="step(-1, $event)"
    @keydown.esc="emit('select', [])"
  >
    <table class="data-table" role="grid" aria-multiselectable="true">
      <thead>
        <tr>
          <th class="position" aria-label="Row" />
          <th
            v-for="{ name, numeric, i } in columns"
            :key="i"
            :class="{ numeric }"
            :aria-sort="sortOf(i)"
          >
            <button class="plain" :title="`Sort by ${name}`" @click="emit('sort', i)">
              {{ looks?.[name]?.label ?? name }}
              <component :is="sort?.descending ? ArrowDown : ArrowUp" v-if="sortOf(i)" :size="11" />
            </button>
          </th>
          <th class="rest" aria-hidden="true" />
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="{ row, cells } in page.rows"
          :key="row"
          :class="{ refused: refusalOf(cells) }"
          :data-row="row"
          :aria-selected="chosen.has(row)"
          @mousedown.shift.prevent
          @click="choose(row, $event)"
        >
          <td class="position" :title="refusalOf(cells)">
            <b v-if="refusalOf(cells)">Refused</b> {{ row + 1 }}
          </td>
          <td
            v-for="{ name, numeric, i } in columns"
            :key="i"
            :class="{ numeric, doubted: doubtAbout(cells, i) }"
            :title="doubtAbout(cells, i) ?? String(cells[i] ?? '')"
          >
            {{ shown(cells[i], name) }}
          </td>
          <td class="rest" aria-hidden="true" />
        </tr>
      </tbody>
    </table>
    <p v-if="page.rows.length === 0" class="muted">
      {{ page.total === 0 ? "There are no rows." : "No row matches." }}
    </p>
  </div>
</template>

<style scoped>
.doubted {
  color: var(--muted);
  font-style: italic;
  opacity: 0.7;
}
.refused td,
.refused b {
  color: var(--danger);
}
.rest {
  width: 100%;
  padding: 0;
}
th:not(.position, .rest) {
  min-width: 72px;
}
p {
  padding: 0 12px;
}
</style>
