<script setup lang="ts">
// A workflow's inputs and steps, with arrows for what feeds what. Each step is a button.
import { TriangleAlert } from "@lucide/vue";
import { useElementSize } from "@vueuse/core";
import { computed, ref, useId, useTemplateRef } from "vue";
import type { Workflow } from "../../app/contract/workflow.ts";
import { layOutDiagram, type Arrow } from "./diagram-layout.ts";
import { inputLabels, linkedSteps, stepTitle } from "./links.ts";

const props = defineProps<{
  workflow: Workflow;
  /** What a click on a step does, as a sentence. Without it, steps cannot be opened. */
  hint?: string;
  /** The names of the steps that gave warnings. */
  warned?: string[];
}>();
const emit = defineEmits<{ open: [step: string] }>();

const [NARROWEST, WIDEST] = [200, 440];
const { width: room } = useElementSize(useTemplateRef("root"));
const width = computed(() => Math.max(NARROWEST, Math.min(room.value, WIDEST)));
const linked = computed(() => linkedSteps(props.workflow));
const layout = computed(() => layOutDiagram(linked.value, width.value));
const labels = computed(() => inputLabels(props.workflow));
const titleOf = (step: string) => stepTitle(props.workflow, step);
const head = useId();

/** The step under the pointer or the keyboard, whose arrows stand out. */
const pointed = ref<string>();
const isLit = ({ from, to, curved }: Arrow) =>
  to.name === pointed.value || (!curved && from.name === pointed.value);
const arrows = computed(() => layout.value.arrows.toSorted((a, b) => +isLit(a) - +isLit(b)));

const pathOf = ({ points: [start, ...rest], curved }: Arrow) =>
  `M${start} ${curved ? "C" : "L"}${rest.join(" ")}`;

/** The arrows in words, for a tooltip and a screen reader. */
function describe(index: number): string {
  const { name, inputs, after } = linked.value[index];
  const sources = [...inputs.map((input) => labels.value[input]), ...after.map(titleOf)];
  const list = new Intl.ListFormat("en-GB").format(sources.map((source) => `“${source}”`));
  return [`${titleOf(name)}.`, list && `Fed by ${list}.`, props.hint].filter(Boolean).join(" ");
}
</script>

<template>
  <div ref="root">
    <svg :width :height="layout.height" role="group" aria-label="Diagram of the steps">
      <marker
        :id="head"
        viewBox="0 0 6 6"
        refX="6"
        refY="3"
        markerWidth="6"
        markerHeight="6"
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0,0 L6,3 L0,6" fill="context-stroke" />
      </marker>
      <path
        v-for="(arrow, i) in arrows"
        :key="i"
        class="arrow"
        :class="{ faint: arrow.curved, lit: isLit(arrow) }"
        :d="pathOf(arrow)"
        :marker-end="`url(#${head})`"
      />
      <foreignObject v-for="{ name, ...box } in layout.inputs" :key="name" v-bind="box">
        <div class="input clipped" :title="labels[name]">{{ labels[name] }}</div>
      </foreignObject>
      <foreignObject v-for="({ name, ...box }, i) in layout.steps" :key="name" v-bind="box">
        <button
          class="row step"
          :data-step="name"
          :title="describe(i)"
          :disabled="!hint"
          @click="emit('open', name)"
          @pointerenter="pointed = name"
          @pointerleave="pointed = undefined"
          @focus="pointed = name"
          @blur="pointed = undefined"
        >
          <span class="number">{{ i + 1 }}</span>
          <span class="grow two-lines">{{ titleOf(name) }}</span>
          <TriangleAlert
            v-if="warned?.includes(name)"
            :size="13"
            class="warned"
            role="img"
            aria-label="with warnings"
          />
        </button>
      </foreignObject>
    </svg>
  </div>
</template>

<style scoped>
svg {
  display: block;
}
.arrow {
  fill: none;
  stroke: var(--muted);
  stroke-width: 1.4;
  stroke-linejoin: round;
}
.faint {
  stroke: color-mix(in srgb, var(--muted) 65%, var(--surface));
  stroke-width: 1;
}
.lit {
  stroke: var(--accent);
  stroke-width: 1.8;
}
.input {
  height: 100%;
  padding: 0 7px;
  border: 1px solid var(--line);
  border-radius: 9px;
  background: var(--surface-raised);
  font-size: 11px;
  line-height: 16px;
}
.step {
  gap: 6px;
  width: 100%;
  height: 100%;
  padding: 0 7px;
  border: 1px solid var(--accent);
  border-radius: 6px;
  background: var(--hover);
  color: inherit;
  font: inherit;
  font-size: 12px;
  line-height: 1.2;
  text-align: left;
}
.step:enabled:hover {
  background: var(--chosen);
  cursor: pointer;
}
.number {
  color: var(--accent);
  font-weight: 600;
}
.warned {
  color: var(--warning);
}
</style>
