<script setup lang="ts">
// Picks the control for a parameter: its purpose-made editor, or else the one for its kind.
import { computed, type Component } from "vue";
import type { KindSpec } from "../../../app/contract/param-spec.ts";
import { findEditor } from "../editors/index.ts";
import BooleanControl from "./BooleanControl.vue";
import ChoiceControl from "./ChoiceControl.vue";
import type { ControlEmits, ControlProps } from "./control.ts";
import CrsControl from "./CrsControl.vue";
import EitherControl from "./EitherControl.vue";
import ExtentControl from "./ExtentControl.vue";
import InputControl from "./InputControl.vue";
import ListControl from "./ListControl.vue";
import NumberControl from "./NumberControl.vue";
import ObjectControl from "./ObjectControl.vue";
import PointsControl from "./PointsControl.vue";
import RecordControl from "./RecordControl.vue";
import TextControl from "./TextControl.vue";

const props = defineProps<ControlProps>();
const emit = defineEmits<ControlEmits>();

const CONTROLS: Record<KindSpec["kind"], Component> = {
  number: NumberControl,
  boolean: BooleanControl,
  text: TextControl,
  choice: ChoiceControl,
  band: ChoiceControl,
  dataset: ChoiceControl,
  field: ChoiceControl,
  input: InputControl,
  crs: CrsControl,
  extent: ExtentControl,
  point: PointsControl,
  points: PointsControl,
  list: ListControl,
  object: ObjectControl,
  record: RecordControl,
  either: EitherControl,
};

const control = computed(() => findEditor(props.spec.editor) ?? CONTROLS[props.spec.kind]);
</script>

<template>
  <component :is="control" v-bind="props" @update:model-value="emit('update:modelValue', $event)" />
</template>
