<script setup lang="ts">
// The result of a workflow: that of the whole, or of the step that is chosen above it.
import { TriangleAlert } from "@lucide/vue";
import { computed, ref, useTemplateRef } from "vue";
import type { Run } from "../../app/contract/project.ts";
import ResultView from "../results/ResultView.vue";
import { settingsOf } from "../results/run-summary.ts";
import { useApplication } from "../shell/application.ts";
import { runOfStep } from "./step-run.ts";
import WorkflowDiagram from "./WorkflowDiagram.vue";

const { run } = defineProps<{ run: Run }>();

const chosen = ref<string>();
const steps = computed(() => run.steps ?? []);
const step = computed(() => runOfStep(run, chosen.value));
const warned = computed(() =>
  steps.value.filter(({ warnings }) => warnings.length > 0).map(({ name }) => name),
);
const strip = useTemplateRef("strip");

/** The diagram goes with the whole result, so the keyboard moves on to the step's button above. */
function openFromDiagram(name: string): void {
  chosen.value = name;
  strip.value?.querySelector<HTMLElement>(`[data-step="${CSS.escape(name)}"]`)?.focus();
}
</script>

<template>
  <div class="panel">
    <nav v-if="steps.length > 0" ref="strip" class="row" aria-label="Steps of the run">
      <button class="list-item" :aria-pressed="!step" @click="chosen = undefined">
        Whole workflow
      </button>
      <button
        v-for="({ name, title }, i) in steps"
        :key="name"
        class="row list-item"
        :data-step="name"
        :aria-pressed="chosen === name"
        @click="chosen = name"
      >
        <span class="muted">{{ i + 1 }}</span> {{ title }}
        <TriangleAlert
          v-if="warned.includes(name)"
          :size="13"
          class="warned"
          role="img"
          aria-label="with warnings"
        />
      </button>
    </nav>
    <ResultView :key="chosen" :run="step ?? run" :step="step && chosen" class="shown">
      <div v-if="step">
        <h3>Settings</h3>
        <p class="muted settings">{{ settingsOf(step) }}</p>
      </div>
      <div v-else-if="run.workflow && useApplication().toolOf(run)">
        <h3>Steps</h3>
        <WorkflowDiagram
          :workflow="run.workflow"
          :hint="steps.length > 0 ? 'Click for its result.' : undefined"
          :warned
          @open="openFromDiagram"
        />
      </div>
    </ResultView>
  </div>
</template>

<style scoped>
nav {
  flex: none;
  gap: 2px;
  padding: 3px 6px;
  overflow-x: auto;
  border-bottom: 1px solid var(--line);
  scrollbar-width: thin;
}
.list-item {
  flex: none;
  gap: 5px;
  width: auto;
  padding: 2px 8px;
  border-radius: 4px;
  font-size: 12px;
}
.warned {
  color: var(--warning);
}
.panel > .shown {
  flex: 1;
  min-height: 0;
}
.settings {
  margin: 0;
  font-size: 12px;
  overflow-wrap: anywhere;
}
</style>
