<script setup lang="ts">
// Values with their labels. One that is a list of records, or a record, becomes a small table.
import type { Json } from "../../app/contract/data.ts";
import { formatFigure, formatValue, withUnit } from "../../app/common/numbers.ts";
import { isRecord } from "../../app/common/json.ts";
import type { Figure } from "../../app/contract/result.ts";

defineProps<{ figures: Figure[] }>();

const MAX_ROWS = 200;

function tableOf(value: Json): { header: string[]; rows: Json[][] } | undefined {
  if (
    !isRecord(value) &&
    !(Array.isArray(value) && value.some((item) => typeof item === "object" && item))
  ) {
    return undefined;
  }
  const entries = Object.entries(value).slice(0, MAX_ROWS);
  const header = [
    ...new Set(entries.flatMap(([, item]) => (isRecord(item) ? Object.keys(item) : []))),
  ];
  const cellsOf = (item: Json) =>
    isRecord(item) ? header.map((key) => item[key] ?? null) : [item].flat();
  if (!isRecord(value)) return { header, rows: entries.map(([, item]) => cellsOf(item)) };
  return {
    header: header.length > 0 ? ["", ...header] : [],
    rows: entries.map(([key, item]) => [key, ...cellsOf(item)]),
  };
}
</script>

<template>
  <dl>
    <div v-for="(figure, i) in figures" :key="i" :data-figure="figure.label">
      <template v-for="(table, key) in [tableOf(figure.value)]" :key="key">
        <dt class="muted">{{ table ? withUnit(figure.label, figure.unit) : figure.label }}</dt>
        <dd v-if="!table" :title="String(figure.value ?? '')">
          {{ formatFigure(figure) || "none" }}
        </dd>
        <dd v-else-if="table.rows.length === 0">none</dd>
        <dd v-else class="nested">
          <table class="data-table">
            <thead v-if="table.header.length > 0">
              <tr>
                <th
                  v-for="(name, j) in table.header"
                  :key="j"
                  :class="{ numeric: typeof table.rows[0][j] === 'number' }"
                >
                  {{ name }}
                </th>
              </tr>
            </thead>
            <tbody>
              <tr v-for="(row, j) in table.rows" :key="j">
                <td
                  v-for="(cell, k) in row"
                  :key="k"
                  :class="{ numeric: typeof cell === 'number' }"
                >
                  {{ formatValue(cell, figure.decimals) }}
                </td>
              </tr>
            </tbody>
          </table>
        </dd>
      </template>
    </div>
  </dl>
</template>

<style scoped>
dl {
  margin: 0;
}
dl > div {
  display: flex;
  flex-wrap: wrap;
  justify-content: space-between;
  gap: 0 12px;
  padding: 1px 0;
}
dt {
  flex: 1 1 45%;
}
dd {
  max-height: 200px;
  margin: 0 0 0 auto;
  overflow: auto;
  overflow-wrap: anywhere;
  font-variant-numeric: tabular-nums;
}
.nested {
  width: 100%;
  margin-bottom: 4px;
}
</style>
