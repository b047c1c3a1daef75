<script setup lang="ts">
// The panel under the map: a run's result, a layer's table, the history and a batch.
import {
  ChartColumn,
  ChevronDown,
  ChevronsUp,
  ChevronUp,
  Ellipsis,
  RefreshCw,
  SlidersHorizontal,
} from "@lucide/vue";
import { NButton } from "naive-ui";
import { computed, watch } from "vue";
import { counted } from "../../app/common/numbers.ts";
import { runName } from "../../app/common/project-edits.ts";
import { useHealth } from "../project/health.ts";
import { isEnabled, onCommand, runCommand } from "../shell/commands.ts";
import EmptyHint from "../shell/EmptyHint.vue";
import IconButton from "../shell/IconButton.vue";
import { useLayout } from "../shell/layout.ts";
import MenuButton from "../shell/MenuButton.vue";
import "../tables/data-table.css";
import { useTables } from "../tables/store.ts";
import TablePanel from "../tables/TablePanel.vue";
import WorkflowResult from "../workflows/WorkflowResult.vue";
import BatchView from "./BatchView.vue";
import HistoryView from "./HistoryView.vue";
import { useInspection } from "./inspection.ts";
import InspectionPanel from "./InspectionPanel.vue";
import ResultView from "./ResultView.vue";
import { reopen, runActions } from "./run-actions.ts";
import { settingsOf } from "./run-summary.ts";
import { useResults } from "./store.ts";

const [TALL, USUAL] = [75, 40];

const layout = useLayout();
const health = useHealth();
const results = useResults();
// These two follow clicks on the map also while the panel is folded.
useTables();
useInspection();
onCommand("history", () => layout.showBottom("history"));

const tabs = computed(() => ({
  result: "Result",
  ...(results.run?.batch && { batch: "Batch" }),
  table: "Table",
  history: "History",
}));
watch(tabs, () => layout.bottomTab in tabs.value || (layout.bottomTab = "result"));

const titledRun = computed(() =>
  ["result", "batch"].includes(layout.bottomTab) ? results.run : undefined,
);
const isTall = computed(() => layout.bottomSize >= TALL - 5);
</script>

<template>
  <div class="panel">
    <header class="panel-head">
      <div role="tablist" aria-label="Results and tables">
        <button
          v-for="(label, tab) in tabs"
          :key="tab"
          role="tab"
          :aria-selected="layout.bottomOpen && layout.bottomTab === tab"
          @click="layout.showBottom(tab)"
        >
          {{ label }}
        </button>
      </div>
      <h2 class="clipped" :title="titledRun && settingsOf(titledRun)">
        <template v-if="titledRun">
          {{ layout.bottomTab === "batch" ? titledRun.title : runName(titledRun) }}
          <span v-if="layout.bottomTab === 'result'" class="muted">{{
            settingsOf(titledRun)
          }}</span>
        </template>
      </h2>
      <NButton
        v-if="health.health.stale.length > 0"
        size="small"
        type="warning"
        secondary
        title="Their data has changed since they ran."
        :disabled="!isEnabled('recompute')"
        @click="runCommand('recompute')"
      >
        <template #icon><RefreshCw :size="14" /></template>
        Recompute {{ counted(health.health.stale.length, "run") }}
      </NButton>
      <template v-if="titledRun && layout.bottomTab === 'result'">
        <IconButton :icon="SlidersHorizontal" label="Open its dialog" @click="reopen(titledRun)" />
        <MenuButton :icon="Ellipsis" label="More for this run" :actions="runActions(titledRun)" />
      </template>
      <IconButton
        v-if="layout.bottomOpen"
        :icon="ChevronsUp"
        label="Make the panel taller"
        :active="isTall"
        @click="layout.bottomSize = isTall ? USUAL : TALL"
      />
      <IconButton
        :icon="layout.bottomOpen ? ChevronDown : ChevronUp"
        :label="layout.bottomOpen ? 'Fold the panel' : 'Unfold the panel'"
        @click="runCommand('toggleBottom')"
      />
    </header>
    <div v-if="layout.bottomOpen" class="body">
      <div class="grow" role="tabpanel">
        <KeepAlive><TablePanel v-if="layout.bottomTab === 'table'" /></KeepAlive>
        <HistoryView v-if="layout.bottomTab === 'history'" />
        <BatchView
          v-else-if="layout.bottomTab === 'batch' && results.run?.batch"
          :run="results.run"
          :batch="results.run.batch"
        />
        <template v-else-if="layout.bottomTab === 'result'">
          <WorkflowResult v-if="results.run?.workflow" :key="results.run.id" :run="results.run" />
          <ResultView v-else-if="results.run" :key="results.run.id" :run="results.run" />
          <EmptyHint
            v-else
            :icon="ChartColumn"
            text="Run a tool from the list at the right, and its answer appears here."
          />
        </template>
      </div>
      <InspectionPanel />
    </div>
  </div>
</template>

<style scoped>
.panel-head {
  padding-left: 0;
  background: var(--surface-raised);
}
[role="tablist"] {
  display: flex;
  align-self: stretch;
  margin-right: 14px;
}
[role="tab"] {
  padding: 0 14px;
  border: 0;
  background: none;
  color: var(--muted);
  font: inherit;
  font-weight: 600;
  cursor: pointer;
}
[role="tab"]:hover {
  background: var(--hover);
}
[role="tab"][aria-selected="true"] {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--accent);
}
h2 span {
  margin-left: 6px;
  font-size: 12px;
  font-weight: 400;
}
.body {
  display: flex;
  flex: 1;
  min-height: 0;
}
</style>
