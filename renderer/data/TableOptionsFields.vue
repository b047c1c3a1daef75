<script setup lang="ts">
// The options of the table reader. An empty one shows what was detected.
import { computed } from "vue";
import { tableOptionsSpec } from "../../app/common/table-options.ts";
import type { Json } from "../../app/contract/data.ts";
import { asList, readNumber, withEntry } from "../../app/common/form-values.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import type { TablePreview } from "../../app/contract/table-preview.ts";
import PickList from "../shell/PickList.vue";
import TypedValue from "../tools/fields/TypedValue.vue";

const props = defineProps<{ preview?: TablePreview }>();
const options = defineModel<Params>({ required: true });

const specs = tableOptionsSpec("").fields;
const ENCODINGS = [
  "utf-8",
  "utf-16le",
  "windows-1252",
  "windows-1250",
  "windows-1251",
  "shift_jis",
  "gbk",
];

const isWorkbook = computed(() => Boolean(props.preview?.sheets.length));
const keys = computed(() =>
  Object.keys(specs).filter((key) =>
    isWorkbook.value
      ? key !== "encoding" && key !== "delimiter"
      : key !== "sheet" || !props.preview || key in options.value,
  ),
);

function choicesOf(key: string): Record<string, string> | undefined {
  const spec = specs[key];
  const names = { sheet: props.preview?.sheets ?? [], encoding: ENCODINGS }[key];
  if (names) return Object.fromEntries(names.map((name) => [name, name]));
  return spec.kind === "choice" ? spec.options : undefined;
}

function detected(key: string): string {
  const found = ({ belowDetection: "half", ...props.preview?.detected } as Params)[key];
  return found === undefined ? "" : (choicesOf(key)?.[String(found)] ?? String(found));
}

function read(key: string, text: string): Json | undefined {
  if (key === "headerRow") return readNumber(text);
  const words = text
    .split(/[,;]/)
    .map((word) => word.trim())
    .filter(Boolean);
  if (words.length === 0) return undefined;
  return key === "missing" ? words.map((word) => readNumber(word) ?? word) : words;
}

const put = (key: string, value: Json | undefined) =>
  (options.value = withEntry(options.value, key, value ?? undefined));
</script>

<template>
  <div class="options">
    <div
      v-for="key in keys"
      :key="key"
      role="group"
      :aria-label="specs[key].label"
      :title="specs[key].help"
    >
      <small class="muted clipped">{{ specs[key].label }}</small>
      <PickList
        v-if="choicesOf(key)"
        clearable
        :tag="specs[key].kind === 'text'"
        :label="specs[key].label"
        :value="options[key] ?? null"
        :options="Object.entries(choicesOf(key)!).map(([value, label]) => ({ value, label }))"
        :placeholder="detected(key)"
        @update:value="put(key, $event)"
      />
      <TypedValue
        v-else
        :label="specs[key].label"
        :model-value="options[key]"
        :placeholder="detected(key) || (key === 'missing' ? 'Such as -9999' : 'As in the header')"
        :read="(text) => read(key, text)"
        :write="(value) => asList(value).join(', ')"
        @update:model-value="put(key, $event)"
      />
    </div>
  </div>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(135px, 1fr));
  gap: 4px 8px;
}
small {
  display: block;
  font-size: 11px;
}
</style>
