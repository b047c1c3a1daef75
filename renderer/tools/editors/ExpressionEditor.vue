<script setup lang="ts">
// An expression, with menus that put a name or a function at the cursor.
import { ChevronDown } from "@lucide/vue";
import { NButton, NDropdown } from "naive-ui";
import { computed, nextTick, useTemplateRef } from "vue";
import { OFFERED_FUNCTIONS } from "../../../app/common/expression-words.ts";
import { readEither } from "../../../app/common/form-values.ts";
import type { ControlEmits, ControlProps } from "../fields/control.ts";
import TypedValue from "../fields/TypedValue.vue";
import { useForm } from "../form.ts";
import { useFilterPreview, useOfferedNames } from "./expression.ts";

const props = defineProps<ControlProps<"text" | "either">>();
const emit = defineEmits<ControlEmits>();

const NOUNS = {
  rows: "Columns",
  groups: "Columns",
  cells: "Rasters and bands",
  points: "Attributes",
};

const form = useForm();
const expression = props.spec.expression!;
const names = useOfferedNames(form, expression);
const preview = useFilterPreview(form, expression, () => props.modelValue);
const box = computed(() => (props.spec.kind === "text" ? props.spec : undefined));

const menus = computed(() => [
  { label: NOUNS[expression.over], options: names.value.map((key) => ({ key, label: key })) },
  {
    label: "Functions",
    options: Object.entries(OFFERED_FUNCTIONS[expression.over]).map(([call, gives]) => ({
      key: call,
      label: `${call}: ${gives}`,
    })),
  },
]);
const menuProps = () => ({ style: "max-height: 280px" });
const nodeProps = () => ({ role: "menuitem" });

const read = (text: string) =>
  props.spec.kind === "either" ? readEither(text, props.spec.options) : text || undefined;

const root = useTemplateRef("root");

/** A function takes what is selected as its first value, and the cursor goes after that. */
async function insert(key: string): Promise<void> {
  const field = root.value!.querySelector<HTMLInputElement>("textarea, input")!;
  const { value } = field;
  const [start, end] = [field.selectionStart ?? value.length, field.selectionEnd ?? value.length];
  const [, opening, values] = /^(\w+\()(.+)\)$/.exec(key) ?? [];
  const before = value.slice(0, start) + (opening ? opening + value.slice(start, end) : key);
  const after = (opening ? `${", ".repeat(values.split(",").length - 1)})` : "") + value.slice(end);
  emit("update:modelValue", read(before + after));
  await nextTick();
  field.focus();
  field.setSelectionRange(before.length, before.length);
}
</script>

<template>
  <div ref="root">
    <TypedValue
      :model-value="modelValue"
      :label="spec.label"
      :read="read"
      :multiline="box?.multiline"
      :placeholder="box?.placeholder"
      @update:model-value="emit('update:modelValue', $event)"
    />
    <div class="row menus">
      <NDropdown
        v-for="{ label, options } in menus"
        :key="label"
        trigger="click"
        size="small"
        placement="bottom-start"
        scrollable
        :options
        :menu-props="menuProps"
        :node-props="nodeProps"
        @select="insert"
      >
        <NButton quaternary size="tiny" :disabled="options.length === 0" aria-haspopup="menu">
          {{ label }}
          <ChevronDown :size="12" />
        </NButton>
      </NDropdown>
    </div>
    <p v-if="preview" class="muted passing" aria-live="polite">{{ preview }}</p>
  </div>
</template>

<style scoped>
.menus {
  flex-wrap: wrap;
  gap: 0;
  margin-top: 2px;
}
.passing {
  margin: 2px 0 0;
  font-size: 12px;
}
</style>
