<script setup lang="ts">
// The dialog of any tool, made from its declaration.
import { ArrowLeft, CircleHelp, Ellipsis, Play } from "@lucide/vue";
import { NButton, NCheckbox } from "naive-ui";
import { computed, nextTick, onBeforeUnmount, onMounted, provide, ref, useTemplateRef } from "vue";
import { counted } from "../../app/common/numbers.ts";
import { toFailure } from "../../app/common/errors.ts";
import { useMap } from "../map/store.ts";
import { api } from "../platform/api.ts";
import { useProject } from "../project/store.ts";
import GlanceView from "../results/GlanceView.vue";
import IconButton from "../shell/IconButton.vue";
import MenuButton from "../shell/MenuButton.vue";
import { showError } from "../shell/notices.ts";
import { usePreview, useSuggestions } from "./assists.ts";
import { batchParams, batchProblem, startBatch, variableNames } from "./batch.ts";
import BatchField from "./BatchField.vue";
import { dialogActions } from "./dialog-actions.ts";
import FormFields from "./FormFields.vue";
import { FORM, type Form } from "./form.ts";
import { useJobs } from "./jobs.ts";
import { useToolDialog } from "./store.ts";
import ToolHelp from "./ToolHelp.vue";
import { PARAM_CONTROL } from "./fields/control.ts";
import ParamControl from "./fields/ParamControl.vue";
import { worded } from "../shell/wording.ts";
import RepeatPart from "../workflows/RepeatPart.vue";
import type { OpenStep } from "../workflows/step-dialog.ts";
import WorkflowSteps from "../workflows/WorkflowSteps.vue";

const { form, step } = defineProps<{
  form: Form;
  /** For a step of a workflow, whose settings are saved and not run. */
  step?: OpenStep;
}>();
const { tool, batch, failure, shown, tried, generation, lastRun } = form;
provide(FORM, form);
provide(PARAM_CONTROL, ParamControl);

const store = useProject();
const dialog = useToolDialog();
const jobs = useJobs();
const root = useTemplateRef("root");
const helping = ref(false);
const starting = ref(false);
const suggestionsSettled = useSuggestions(form);
const { value: glance, problem: previewProblem, waiting: previewing } = usePreview(form);

const hasPreview = computed(() => glance.value?.figures?.length || glance.value?.charts?.length);
const isRunning = computed(() => !step && jobs.running.some((job) => job.tool === tool.id));
const isBusy = computed(() => starting.value || isRunning.value);
const generalFailure = computed(() => {
  const { parameter = "", message } = failure.value ?? {};
  return shown.value.includes(parameter) ? undefined : message;
});

/** Unfolds the first field that is at fault, and puts the keyboard there. */
async function showFault(): Promise<void> {
  helping.value = false;
  await nextTick();
  const field = root.value?.querySelector(".faulty");
  for (let part = field?.closest("details"); part; part = part.parentElement?.closest("details")) {
    part.open = true;
  }
  field?.scrollIntoView({ block: "center" });
  field?.querySelector<HTMLElement>("input, textarea, [tabindex='0']")?.focus();
}

async function run(): Promise<void> {
  if (isBusy.value) return;
  starting.value = true;
  const { opening } = store;
  await suggestionsSettled().finally(() => (starting.value = false));
  if (opening !== store.opening) return;
  [tried.value, failure.value] = [true, undefined];
  if (!form.canRun.value || batchProblem(form)) return showFault();
  const params = form.params.value;
  try {
    if (step) return step.save();
    if (tool.previewMustPass && !batch.value) {
      starting.value = true;
      await api.tool.preview(form.call()).finally(() => (starting.value = false));
      if (opening !== store.opening) return;
    }
    if (batch.value) await jobs.runBatch(tool, batch.value.parameter, batchParams(form));
    else await jobs.run(tool, params);
    lastRun.value = JSON.stringify(params);
  } catch (error) {
    const { kind, message, parameter } = toFailure(error);
    if (kind === "cancelled") return;
    failure.value = { message: worded(message, tool.id, params), parameter };
    if (step || dialog.form === form) await showFault();
    else showError(`${tool.title}: ${message}`);
  }
}

onMounted(() => root.value?.focus());
onBeforeUnmount(useMap().cancelPick);
</script>

<template>
  <section
    ref="root"
    class="panel tool-dialog"
    role="form"
    tabindex="-1"
    :aria-label="tool.title"
    :data-tool="tool.id"
    @keydown.ctrl.enter.prevent="run"
    @keydown.meta.enter.prevent="run"
  >
    <header class="panel-head">
      <IconButton v-if="step" :icon="ArrowLeft" label="Back to the workflow" @click="step.close" />
      <IconButton v-else :icon="ArrowLeft" label="Back to the tools" @click="dialog.close" />
      <h2 class="two-lines" :title="tool.title">{{ tool.title }}</h2>
      <IconButton :icon="CircleHelp" label="Help" :active="helping" @click="helping = !helping" />
      <MenuButton
        v-if="!step"
        :icon="Ellipsis"
        label="More actions"
        :actions="dialogActions(form)"
      />
    </header>
    <ToolHelp v-if="helping" :tool="tool" class="panel-body" />
    <div v-show="!helping" :key="generation" class="panel-body">
      <p class="muted summary">{{ step?.summary ?? tool.summary }}</p>
      <BatchField v-if="batch" />
      <RepeatPart v-else-if="tool.workflow && !step" />
      <FormFields />
      <WorkflowSteps v-if="tool.workflow && !step" :workflow="tool.workflow" />
      <section
        v-if="hasPreview || previewProblem"
        class="preview"
        aria-label="Preview"
        :aria-busy="previewing"
      >
        <h3>{{ glance?.title ?? "Preview" }}</h3>
        <GlanceView v-if="glance" :glance="glance" :params="form.params.value" />
        <span v-else class="muted">{{ worded(previewProblem, tool.id, form.params.value) }}</span>
      </section>
    </div>
    <footer>
      <p v-if="generalFailure" class="problem" role="alert">{{ generalFailure }}</p>
      <div v-if="step" class="row">
        <span class="grow" />
        <NButton @click="step.close">Cancel</NButton>
        <NButton type="primary" title="Ctrl+Enter" class="run" @click="run">Save</NButton>
      </div>
      <div v-else class="row">
        <NCheckbox
          v-if="variableNames(form).length > 0"
          :checked="batch !== undefined"
          title="Run this tool over many files, or over a list of values"
          @update:checked="$event ? startBatch(form) : (batch = undefined)"
        >
          Batch
        </NCheckbox>
        <span class="grow" />
        <NButton type="primary" :loading="isBusy" title="Ctrl+Enter" class="run" @click="run">
          <template #icon><Play :size="14" /></template>
          {{ batch ? `Run ${counted(batch.values.length, "time")}` : "Run" }}
        </NButton>
      </div>
    </footer>
  </section>
</template>

<style scoped>
.tool-dialog:focus-visible {
  outline: none;
}
.panel-head {
  padding-left: 4px;
}
h2 {
  line-height: 1.2;
}
.panel-body {
  padding: 10px 12px;
}
.summary {
  margin: 0 0 12px;
}
.preview {
  margin-top: 10px;
  padding-top: 8px;
  border-top: 1px solid var(--line);
  overflow-wrap: anywhere;
}
.preview[aria-busy="true"] {
  opacity: 0.55;
}
h3 {
  margin: 0 0 4px;
  font-size: 13px;
  font-weight: 600;
}
footer {
  flex: none;
  padding: 8px 12px;
  border-top: 1px solid var(--line);
}
footer .problem {
  max-height: 160px;
  margin: 0 0 8px;
  overflow: auto;
}
.run {
  min-width: 110px;
}
</style>
