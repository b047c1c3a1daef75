<script setup lang="ts">
// All membership curves at once, with the degrees that they give for the chosen table.
import { NButton } from "naive-ui";
import { computed, shallowRef, watch } from "vue";
import type { Json } from "../../../app/contract/data.ts";
import { formatFigure } from "../../../app/common/numbers.ts";
import { fitsSpec, sameJson } from "../../../app/common/form-values.ts";
import {
  DEFAULT_MEMBERSHIPS,
  PANELS,
  reversedCurves,
  type CurveKey,
  type Memberships,
  type SampleTicks,
} from "../../../app/modules/riverbed/shared/memberships.ts";
import type { Params, ParamSpec } from "../../../app/contract/param-spec.ts";
import type { ToolCall } from "../../../app/contract/tool.ts";
import { useAnswer } from "../../platform/answer.ts";
import { api } from "../../platform/api.ts";
import DialogWindow from "../../shell/DialogWindow.vue";
import { showError } from "../../shell/notices.ts";
import { useForm } from "../../tools/form.ts";
import { loadCurves, saveCurves } from "./curve-sets.ts";
import CurvePanel from "./CurvePanel.vue";
import { previewData } from "../../tools/editors/typed-data.ts";

const props = defineProps<{ edited: Params; spec: ParamSpec & { kind: "object" } }>();
const emit = defineEmits<{ change: [edited: Params]; close: [] }>();

const form = useForm();
const typed = computed(() => ({ ...DEFAULT_MEMBERSHIPS, ...props.edited }));
/** A curve that is half typed is drawn as it last was. */
const memberships = computed((before?: Memberships): Memberships => {
  const whole = Object.entries(typed.value).filter(
    ([key, curve]) => key in props.spec.fields && fitsSpec(props.spec.fields[key], curve),
  );
  return { ...(before ?? DEFAULT_MEMBERSHIPS), ...Object.fromEntries(whole) };
});

function change(curves: Params): void {
  const isEdited = ([key, curve]: [string, Json]) =>
    !sameJson(curve, DEFAULT_MEMBERSHIPS[key as CurveKey]);
  emit("change", Object.fromEntries(Object.entries(curves).filter(isEdited)));
}

// The dialog's own preview waits for a pause. This one follows a drag, one question at a time.
const asked = shallowRef<ToolCall>();
const { value: glance, problem, waiting } = useAnswer(() => asked.value, api.tool.preview);
watch(
  [form.params, waiting],
  ([params]) => {
    const isReady = Object.keys(form.problems.value).length === 0;
    if (isReady && !waiting.value) asked.value = form.call(params);
  },
  { immediate: true },
);
const ticks = computed(
  (before?: SampleTicks) => previewData<SampleTicks>(glance.value) ?? before ?? {},
);
const fault = computed(() => form.errorOf("memberships") ?? problem.value);

const load = () => loadCurves(props.spec).then((curves) => curves && change(curves), showError);
const save = () => saveCurves(memberships.value).catch(showError);
</script>

<template>
  <DialogWindow
    show
    title="Membership curves"
    :auto-focus="false"
    :mask-closable="false"
    :width="1220"
    @update:show="emit('close')"
  >
    <template #hint>
      <small class="muted hint">
        Drag a point, or type its value and membership. The ticks along each axis are your samples.
      </small>
    </template>
    <p v-for="text in reversedCurves(memberships)" :key="text" class="problem" role="alert">
      {{ text }}
    </p>
    <div class="panels">
      <CurvePanel
        v-for="(panel, name) in PANELS"
        :key="name"
        :panel="panel"
        :memberships="memberships"
        :typed="typed"
        :ticks="ticks[name]"
        @change="(key, curve) => change({ ...edited, [key]: curve })"
      />
    </div>
    <template #footer>
      <NButton size="small" @click="load">Load…</NButton>
      <NButton size="small" :disabled="Boolean(fault)" @click="save">Save…</NButton>
      <NButton size="small" :disabled="Object.keys(edited).length === 0" @click="change({})">
        Reset all
      </NButton>
      <span v-if="fault" class="grow problem" role="alert">{{ fault }}</span>
      <span v-else-if="glance" class="grow row figures" role="status">
        <span v-for="figure in glance.figures" :key="figure.label" :data-figure="figure.label">
          <span class="muted">{{ figure.label }}</span> <b>{{ formatFigure(figure) }}</b>
        </span>
      </span>
      <span v-else class="grow muted figures row">
        With the measurements chosen, their degree of clogging shows here.
      </span>
      <NButton type="primary" size="small" @click="emit('close')">Done</NButton>
    </template>
  </DialogWindow>
</template>

<style scoped>
.hint {
  margin-right: 12px;
}
.panels {
  display: grid;
  grid-auto-rows: minmax(265px, auto);
  grid-template-columns: repeat(auto-fit, minmax(340px, 1fr));
  gap: 8px 18px;
  max-height: calc(100vh - 140px);
  overflow: auto;
}
.figures {
  justify-content: center;
  gap: 24px;
}
.problem {
  margin: 0;
}
b {
  color: var(--accent);
}
</style>
