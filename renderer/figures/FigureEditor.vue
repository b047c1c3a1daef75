<script setup lang="ts">
// Sets up a figure of the project, previews it as the engine draws it, and writes it to a file.
import { NButton, NCheckbox, NInput } from "naive-ui";
import { computed, ref, watch } from "vue";
import { areTooManyDots, dotsOf, findFigure } from "../../app/common/figures.ts";
import type { Point } from "../../app/contract/data.ts";
import { FIGURE_FORMATS } from "../../app/contract/figure.ts";
import ChoiceField from "../layers/style/ChoiceField.vue";
import NumberInput from "../layers/style/NumberInput.vue";
import StyleField from "../layers/style/StyleField.vue";
import { useBasemap } from "../map/use-basemap.ts";
import { useAnswer } from "../platform/answer.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import { isEnabled, onCommand, runCommand } from "../shell/commands.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import { useWrongField } from "../shell/wrong-fields.ts";
import { previewFigure, saveFigure, saveSeries, seriesOf } from "./drawing.ts";
import PageFields from "./PageFields.vue";
import PagePreview from "./PagePreview.vue";
import PanelList from "./PanelList.vue";
import { useFigures } from "./store.ts";

const [figures, store, health, basemap] = [useFigures(), useProject(), useHealth(), useBasemap()];
const figure = computed(() => figures.figure);

onCommand("figures", figures.showLast);
onCommand("exportMap", figures.showForView, () => figures.hasView);

const {
  value: preview,
  problem,
  waiting,
} = useAnswer(
  () => {
    if (!figures.open || !figure.value) return undefined;
    const { layers, runs } = store.project;
    const results = runs.map(({ folder, charts }) => [folder, charts.map(({ edits }) => edits)]);
    return { figure: figure.value, sources: [layers, results, health.health, basemap.address] };
  },
  (question, signal) => previewFigure(question.figure, signal),
  250,
);

const choices = computed(() =>
  [...new Set([...figures.all, figure.value!])].map(({ id, name }) => ({ value: id, label: name })),
);

/** A name that is empty, or another figure's, stays in its box and changes nothing. */
const typedName = ref("");
watch(
  () => [figure.value?.id, figure.value?.name, figures.open],
  () => (typedName.value = figure.value?.name ?? ""),
);
const isNameTaken = computed(() => {
  const namesake = findFigure(store.project, typedName.value);
  return namesake !== undefined && namesake.id !== figure.value?.id;
});
function rename(): void {
  const name = typedName.value.trim();
  if (name && !isNameTaken.value && name !== figure.value!.name) figures.change({ name });
}

const wrongField = useWrongField();
const canSave = computed(() => {
  const dots = preview.value?.millimetres.map((side) => dotsOf(side, figure.value!.dpi));
  return dots && !areTooManyDots(dots as Point) && !wrongField.value;
});
const seriesLength = computed(() => Object.keys(seriesOf(figure.value!)).length);

async function finish(saving: Promise<boolean>): Promise<void> {
  if (!(await saving)) return;
  figures.keep();
  figures.open = false;
}
</script>

<template>
  <DialogWindow v-if="figure" v-model:show="figures.open" title="Figures" :width="1160">
    <div class="editor">
      <div class="settings">
        <div class="row">
          <ChoiceField
            class="grow"
            label="Figure"
            :value="figure.id"
            :options="choices"
            @change="figures.show(figures.all.find(({ id }) => id === $event) ?? figure)"
          />
          <NButton size="small" @click="figures.showNew">New</NButton>
          <NButton size="small" @click="figures.remove">Delete</NButton>
        </div>
        <StyleField label="Name" help="In the project, the report and on the command line.">
          <NInput
            v-model:value="typedName"
            size="small"
            :status="isNameTaken ? 'error' : undefined"
            :input-props="{ 'aria-label': 'Name' }"
            @change="rename"
          />
        </StyleField>
        <p v-if="isNameTaken" class="problem">Another figure has that name.</p>
        <StyleField label="Title">
          <NInput
            :value="figure.title"
            size="small"
            placeholder="None"
            :input-props="{ 'aria-label': 'Title' }"
            @update:value="figures.change({ title: $event }, 'figure title')"
          />
        </StyleField>
        <PageFields
          :page="figure"
          :fitted-height="preview?.millimetres[1]"
          @change="figures.change"
        />
        <StyleField v-if="figure.panels.length > 1" label="Columns">
          <NumberInput
            label="Columns"
            integer
            :value="figure.columns"
            :min="1"
            :max="8"
            @change="figures.change({ columns: $event ?? 1 })"
          />
        </StyleField>
        <div class="row">
          <NCheckbox :checked="figure.legend" @update:checked="figures.change({ legend: $event })">
            Legend
          </NCheckbox>
          <NCheckbox
            v-if="figure.panels.length > 1"
            :checked="!!figure.sharedExtent"
            @update:checked="figures.change({ sharedExtent: $event })"
          >
            Same extent in all maps
          </NCheckbox>
        </div>
        <PanelList :key="figure.id" :panels="figure.panels" />
      </div>
      <div class="page">
        <PagePreview class="grow" :address="preview?.address" :problem :waiting />
        <div v-if="preview?.warnings.length" class="row" role="alert">
          <p class="problem grow">{{ preview.warnings.join(" ") }}</p>
          <NButton v-if="isEnabled('recompute')" size="small" @click="runCommand('recompute')">
            Recompute
          </NButton>
        </div>
      </div>
    </div>
    <template #footer>
      <NButton v-if="seriesLength > 0" :disabled="!canSave" @click="finish(saveSeries(figure))">
        Save all {{ seriesLength }} maps of this result…
      </NButton>
      <span class="grow" />
      <NButton @click="figures.open = false">Close</NButton>
      <NButton
        v-for="format in FIGURE_FORMATS"
        :key="format"
        :type="format === 'pdf' ? 'primary' : 'default'"
        :disabled="!canSave"
        @click="finish(saveFigure(figure, format))"
      >
        Save as {{ format.toUpperCase() }}…
      </NButton>
    </template>
  </DialogWindow>
</template>

<style scoped>
.editor {
  display: grid;
  grid-template: minmax(0, 1fr) / 330px minmax(0, 1fr);
  gap: 16px;
  height: min(720px, 76vh);
}
.settings {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 6px;
  overflow-y: auto;
}
.page {
  display: flex;
  flex-direction: column;
  gap: 8px;
}
.editor :deep(p) {
  margin: 0;
}
</style>
