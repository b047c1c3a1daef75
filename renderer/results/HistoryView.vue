<script setup lang="ts">
// Every run of the project, the latest first.
import { Ellipsis, History, SlidersHorizontal } from "@lucide/vue";
import { NButton } from "naive-ui";
import { computed, nextTick, ref, useTemplateRef, watch } from "vue";
import { counted, formatNumber } from "../../app/common/numbers.ts";
import { runName } from "../../app/common/project-edits.ts";
import type { Run } from "../../app/contract/project.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import EmptyHint from "../shell/EmptyHint.vue";
import IconButton from "../shell/IconButton.vue";
import MenuButton from "../shell/MenuButton.vue";
import { renameRun, reopen, runActions } from "./run-actions.ts";
import { answerOf, settingsOf, timeOf } from "./run-summary.ts";
import { useResults } from "./store.ts";

const ROWS_AT_ONCE = 100;
const store = useProject();
const health = useHealth();
const results = useResults();
const shown = ref(ROWS_AT_ONCE);
const runs = computed(() => store.project.runs.toReversed().slice(0, shown.value));

const nameFields = useTemplateRef<HTMLInputElement[]>("nameField");
const typed = ref("");
watch(
  () => results.renaming,
  async (id) => {
    const run = store.project.runs.find((each) => each.id === id);
    if (!run) return;
    typed.value = runName(run);
    await nextTick();
    nameFields.value?.[0]?.select();
  },
  { immediate: true },
);

function finishRenaming(run: Run, keep: boolean): void {
  if (results.renaming !== run.id) return;
  results.renaming = undefined;
  if (keep) renameRun(run, typed.value.trim());
}
</script>

<template>
  <div v-if="runs.length > 0" class="history">
    <table class="data-table" aria-label="History">
      <thead>
        <tr>
          <th style="width: 25%">Run</th>
          <th>Settings</th>
          <th style="width: 26%">Answer</th>
          <th style="width: 145px">When</th>
          <th style="width: 68px" aria-label="Actions" />
        </tr>
      </thead>
      <tbody>
        <tr v-for="run in runs" :key="run.id" :aria-selected="run === results.run">
          <td>
            <span class="row">
              <input
                v-if="results.renaming === run.id"
                ref="nameField"
                v-model="typed"
                class="grow name"
                aria-label="Name of the run"
                @keydown.enter="finishRenaming(run, true)"
                @keydown.esc="finishRenaming(run, false)"
                @blur="finishRenaming(run, true)"
              />
              <button
                v-else
                class="plain clipped title"
                :title="`${run.title}. Show its result.`"
                @click="results.show(run.id)"
              >
                {{ runName(run) }}
              </button>
              <button v-if="run.batch" class="plain mark" @click="results.show(run.id, 'batch')">
                batch
              </button>
              <button v-if="run.steps" class="plain mark" @click="results.show(run.id)">
                {{ counted(run.steps.length, "step") }}
              </button>
              <span
                v-if="health.isStale(run.id)"
                class="mark stale"
                :title="health.whyStale(run.id)"
                >out of date</span
              >
            </span>
          </td>
          <td class="muted" :title="settingsOf(run)">{{ settingsOf(run) }}</td>
          <td :title="answerOf(run)">{{ answerOf(run) }}</td>
          <td
            class="muted"
            :title="`It took ${formatNumber(run.seconds, 1)} s in Thalweg ${run.thalweg}.`"
          >
            {{ timeOf(run) }}
          </td>
          <td class="actions">
            <span class="row">
              <IconButton :icon="SlidersHorizontal" label="Open its dialog" @click="reopen(run)" />
              <MenuButton :icon="Ellipsis" label="More actions" :actions="runActions(run)" />
            </span>
          </td>
        </tr>
      </tbody>
    </table>
    <NButton
      v-if="shown < store.project.runs.length"
      quaternary
      block
      @click="shown += ROWS_AT_ONCE"
      >Show earlier runs</NButton
    >
  </div>
  <EmptyHint
    v-else
    :icon="History"
    text="Every run is recorded here with its settings, to be reopened or repeated. Choose a tool at the right to start."
  />
</template>

<style scoped>
.history {
  height: 100%;
  overflow: auto;
}
table {
  width: 100%;
  table-layout: fixed;
}
.data-table .title {
  color: var(--accent);
  font-weight: 600;
}
.name {
  min-width: 0;
  font: inherit;
}
.data-table .mark {
  flex: none;
  padding: 0 6px;
  border: 1px solid currentColor;
  border-radius: 9px;
  color: var(--muted);
  font-size: 11px;
}
.data-table .stale {
  color: var(--warning);
}
.data-table .actions {
  padding: 0 4px;
}
.actions .row {
  gap: 0;
}
</style>
