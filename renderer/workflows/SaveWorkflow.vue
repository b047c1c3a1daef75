<script setup lang="ts">
// Asks for a new workflow's name, and which files and settings should be its inputs.
import { NButton, NInput } from "naive-ui";
import { computed, reactive, ref, shallowRef } from "vue";
import { withDeclared } from "../../app/common/layer-readings.ts";
import { checkWorkflow } from "../../app/common/workflows/check.ts";
import { inputOffers, type Offer } from "../../app/common/workflows/input-offers.ts";
import { recordWorkflow } from "../../app/common/workflows/record.ts";
import type { RecordedStep } from "../../app/common/workflows/recorded-steps.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import FoldedPart from "../shell/FoldedPart.vue";
import { showDone } from "../shell/notices.ts";
import { proposalsFor } from "../tools/assists.ts";
import { useToolDialog } from "../tools/store.ts";
import OfferRow from "./OfferRow.vue";
import { useWorkflows } from "./store.ts";

const { steps } = defineProps<{ steps: RecordedStep[] }>();
const emit = defineEmits<{ done: [] }>();

const { project } = useProject();
const title = ref("");
const placeholder = `${steps.at(-1)!.title} workflow`;
const offers = shallowRef<Offer[]>();
/** By the offer's name. */
const ticks = reactive<Record<string, boolean>>({});

async function findOffers(): Promise<void> {
  const proposals = steps.map(async ({ name, tool, given }) => {
    const { declared } = withDeclared(project.layers, tool.params, {
      tool: tool.id,
      params: given,
    });
    return [name, await proposalsFor(tool, given, declared)] as const;
  });
  offers.value = inputOffers(project, steps, Object.fromEntries(await Promise.all(proposals)));
  for (const { name, ticked } of offers.value) ticks[name] = ticked;
}
void findOffers();

const parts = computed(() => {
  const settings = offers.value?.filter(({ kind }) => kind === "setting") ?? [];
  return {
    Files: offers.value?.filter(({ kind }) => kind === "file") ?? [],
    "Settings that belong to this site": settings.filter(({ caution }) => caution),
  };
});
const others = computed(
  () => offers.value?.filter(({ kind, caution }) => kind === "setting" && !caution) ?? [],
);

function save(): void {
  if (!offers.value) return;
  const chosen = offers.value.filter(({ name }) => ticks[name]);
  const { workflow, values } = recordWorkflow(title.value.trim() || placeholder, steps, chosen);
  checkWorkflow(workflow, useApplication().findTool);
  useToolDialog().open(useWorkflows().add(workflow), values, { exact: true });
  showDone("Saved with the project. It is in the toolbox, under Workflows.");
  emit("done");
}
</script>

<template>
  <DialogWindow show title="Save as a workflow" :width="620" @update:show="emit('done')">
    <h3>Name</h3>
    <NInput
      v-model:value="title"
      :placeholder
      :input-props="{ 'aria-label': 'Name' }"
      @keydown.enter="save"
    />
    <p class="muted">Steps: {{ steps.map((step) => step.title).join(" → ") }}</p>
    <p>Tick what may change from run to run. The rest stays as it is now.</p>
    <div class="offers" :aria-busy="!offers">
      <p v-if="!offers" class="muted">Looking at the settings…</p>
      <template v-for="(part, heading) in parts" :key="heading">
        <h3 v-if="part.length > 0">{{ heading }}</h3>
        <OfferRow v-for="offer in part" :key="offer.name" v-model="ticks[offer.name]" :offer />
      </template>
      <FoldedPart v-if="others.length > 0">
        <template #title><h3>Other settings</h3></template>
        <OfferRow v-for="offer in others" :key="offer.name" v-model="ticks[offer.name]" :offer />
      </FoldedPart>
    </div>
    <template #footer>
      <span class="grow" />
      <NButton @click="emit('done')">Cancel</NButton>
      <NButton type="primary" :disabled="!offers" @click="save">Save</NButton>
    </template>
  </DialogWindow>
</template>

<style scoped>
h3 {
  margin: 4px 0;
  font-size: 12px;
  font-weight: 600;
}
p {
  margin: 8px 0;
}
.offers {
  max-height: 50vh;
  overflow-y: auto;
}
</style>
