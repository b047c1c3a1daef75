<script setup lang="ts">
// An input of a workflow over rows. It takes a fixed value, a column or the feature's shape.
import { ChevronDown } from "@lucide/vue";
import { NButton, NDropdown } from "naive-ui";
import { computed } from "vue";
import { sameJson } from "../../app/common/form-values.ts";
import { NO_COLUMN, SHAPE, takesShape } from "../../app/common/workflows/each-spec.ts";
import type { Json } from "../../app/contract/data.ts";
import type { ControlEmits } from "../tools/fields/control.ts";
import ParamField from "../tools/fields/ParamField.vue";
import { useForm } from "../tools/form.ts";
import LinkNote from "./LinkNote.vue";
import { shapeKind } from "./row-sources.ts";
import { useRows } from "./rows.ts";

const props = defineProps<{ name: string; modelValue: Json | undefined; error?: string }>();
const emit = defineEmits<ControlEmits>();

const { inputs, info, sources, setSources, inWords } = useRows(useForm());
const input = inputs[props.name];
const source = computed(() => sources.value[props.name] ?? NO_COLUMN);
/** A value that stands in for a column's empty cells is never out of sight. */
const hasControl = computed(
  () =>
    source.value === NO_COLUMN ||
    (source.value !== SHAPE && !sameJson(props.modelValue, input.default)),
);
const spec = computed(() =>
  source.value === NO_COLUMN
    ? input
    : { ...input, optional: true, neededIfShown: false, madeBy: undefined },
);

const choices = computed(() => [
  NO_COLUMN,
  ...(info.value && takesShape(input, shapeKind(info.value)) ? [SHAPE] : []),
  ...(info.value?.fields ?? []).map(({ name }) => name),
]);
const options = computed(() =>
  choices.value.map((choice, key) => ({
    key,
    label: inWords(choice),
    props: { role: "menuitem" },
  })),
);
const menuProps = () => ({ style: "max-height: 280px" });
const choose = (key: number) => setSources({ ...sources.value, [props.name]: choices.value[key] });
</script>

<template>
  <ParamField
    :name
    :spec
    :error
    :model-value
    @update:model-value="emit('update:modelValue', $event)"
  >
    <template #aside>
      <NDropdown trigger="click" size="small" scrollable :options :menu-props @select="choose">
        <NButton
          text
          type="primary"
          size="tiny"
          icon-placement="right"
          aria-haspopup="menu"
          :disabled="!info"
          :title="`Choose what fills “${input.label}”`"
        >
          <template #icon><ChevronDown :size="12" /></template>
          {{ source === NO_COLUMN ? "Same for all" : "From each row" }}
        </NButton>
      </NDropdown>
    </template>
    <template v-if="source !== NO_COLUMN" #before>
      <LinkNote :text="inWords(source)" />
      <small v-if="hasControl" class="muted">Where a cell is empty:</small>
    </template>
    <template v-if="!hasControl" #default><span /></template>
  </ParamField>
</template>
