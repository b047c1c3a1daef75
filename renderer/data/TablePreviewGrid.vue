<script setup lang="ts">
// The first rows of a table as it would be read, with what is wrong or doubtful.
import type { TablePreview } from "../../app/contract/table-preview.ts";
import { worded } from "../shell/wording.ts";

/** `roles` marks columns by their headers, such as the one for x. */
defineProps<{ preview: TablePreview; roles?: Map<string | undefined, string> }>();
</script>

<template>
  <div class="table-preview">
    <div class="rows" tabindex="0">
      <table class="data-table" aria-label="Preview of the table">
        <thead v-if="preview.columns.length > 0">
          <tr>
            <th class="position" aria-label="Row" />
            <th v-for="({ header, numeric }, i) in preview.columns" :key="i" :class="{ numeric }">
              <span v-if="roles?.has(header)" class="role">{{ roles.get(header) }}</span>
              {{ header }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ row, cells } in preview.rows" :key="row">
            <td class="position">{{ row }}</td>
            <td
              v-for="(cell, i) in cells"
              :key="i"
              :class="{ numeric: preview.columns[i]?.numeric }"
            >
              {{ cell }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <p v-if="preview.problem" class="problem" role="alert">{{ worded(preview.problem) }}</p>
    <p v-for="warning in preview.warnings" :key="warning" class="problem warning">
      {{ worded(warning) }}
    </p>
  </div>
</template>

<style scoped>
.table-preview {
  display: flex;
  flex-direction: column;
  min-height: 0;
}
.rows {
  flex: 1;
  min-height: 60px;
  overflow: auto;
  border: 1px solid var(--line);
  border-radius: 4px;
}
.role {
  padding: 0 5px;
  border-radius: 3px;
  background: var(--accent);
  color: var(--surface);
}
.warning {
  color: var(--warning);
}
</style>
