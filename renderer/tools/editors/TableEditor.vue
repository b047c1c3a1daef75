<script setup lang="ts">
// A table input with its first rows, in which each column is marked with what the tool takes it for.
import { NButton } from "naive-ui";
import { computed, ref, watch } from "vue";
import type { Json, Source } from "../../../app/contract/data.ts";
import { baseName } from "../../../app/common/paths.ts";
import { counted } from "../../../app/common/numbers.ts";
import { asList, withEntry } from "../../../app/common/form-values.ts";
import { isRecord } from "../../../app/common/json.ts";
import type { Params } from "../../../app/contract/param-spec.ts";
import { useTablePreview } from "../../data/table-preview.ts";
import TableOptionsFields from "../../data/TableOptionsFields.vue";
import TablePreviewGrid from "../../data/TablePreviewGrid.vue";
import DialogWindow from "../../shell/DialogWindow.vue";
import FoldedPart from "../../shell/FoldedPart.vue";
import PickList from "../../shell/PickList.vue";
import FieldGroup from "../FieldGroup.vue";
import type { ControlEmits, ControlProps } from "../fields/control.ts";
import InputControl from "../fields/InputControl.vue";
import { useForm } from "../form.ts";
import { worded } from "../../shell/wording.ts";

const props = defineProps<ControlProps<"input">>();
const emit = defineEmits<ControlEmits>();

const form = useForm();
const enlarged = ref(false);
const path = computed(() => (typeof props.modelValue === "string" ? props.modelValue : undefined));
const options = computed({
  get: (): Params =>
    isRecord(form.values.value.tableOptions) ? form.values.value.tableOptions : {},
  set: (chosen) => form.set("tableOptions", Object.keys(chosen).length > 0 ? chosen : undefined),
});
const { value: preview, problem } = useTablePreview(() =>
  path.value
    ? ({ kind: "table", path: path.value, tableOptions: options.value } as Source)
    : undefined,
);
const sheets = computed(
  () => preview.value?.sheets.map((value) => ({ value, label: value })) ?? [],
);

/** The parameters that name columns of this table, each with the word for one such column. */
const columnParams = computed(() =>
  form.shown.value.flatMap((name) => {
    const spec = form.tool.params[name];
    const column = spec.kind === "list" && !spec.places ? spec.item : spec;
    const isOurs = column.kind === "field" && column.of === props.name;
    return isOurs ? [{ name, role: column.label.replace(/ column$/, "") }] : [];
  }),
);
const roles = computed(
  () =>
    new Map(
      columnParams.value.flatMap(({ name, role }) =>
        asList(form.values.value[name]).map((header) => [String(header), role] as const),
      ),
    ),
);

// Another table keeps the chosen columns that it has too. The others are proposed anew.
let hasChanged = false;
watch(path, (now) => (hasChanged = now !== undefined));
watch(preview, (now) => {
  if (!now || !hasChanged) return;
  hasChanged = false;
  const isPresent = (name: Json) => now.columns.some(({ header }) => header === name);
  for (const { name } of columnParams.value) {
    if (!asList(form.values.value[name]).every(isPresent)) form.release(name);
  }
});
</script>

<template>
  <div>
    <InputControl v-bind="props" @update:model-value="emit('update:modelValue', $event)" />
    <p v-if="problem" class="aside problem">{{ problem }}</p>
    <template v-else-if="preview && path">
      <div v-if="sheets.length > 1" class="row line" role="group" aria-label="Worksheet">
        <span class="muted">Worksheet</span>
        <PickList
          class="grow"
          label="Worksheet"
          :value="preview.detected.sheet"
          :options="sheets"
          @update:value="options = withEntry(options, 'sheet', $event)"
        />
      </div>
      <TablePreviewGrid
        :preview="{ ...preview, rows: preview.rows.slice(0, 3), warnings: [], problem: undefined }"
        :roles="roles"
        class="line small"
      />
      <p v-if="preview.problem" class="aside problem">{{ worded(preview.problem) }}</p>
      <div class="row line">
        <small class="grow muted">
          {{ counted(preview.columns.length, "column")
          }}{{ roles.size ? `, ${roles.size} marked` : "" }}
        </small>
        <NButton size="tiny" type="primary" secondary @click="enlarged = true">
          Check the columns…
        </NButton>
      </div>
    </template>
    <DialogWindow
      v-model:show="enlarged"
      :title="`Columns of ${baseName(path ?? '')}`"
      :auto-focus="false"
      :width="1100"
    >
      <div class="window-rows">
        <TablePreviewGrid v-if="preview" :preview="preview" :roles="roles" class="large" />
        <div class="columns">
          <FieldGroup :names="columnParams.map(({ name }) => name)" unfolded />
        </div>
        <FoldedPart :reveal="Boolean(preview?.problem ?? problem)">
          <template #title>How to read the table</template>
          <TableOptionsFields v-model="options" :preview="preview" />
        </FoldedPart>
      </div>
      <template #footer>
        <span class="grow" />
        <NButton type="primary" @click="enlarged = false">Done</NButton>
      </template>
    </DialogWindow>
  </div>
</template>

<style scoped>
.line {
  margin-top: 4px;
}
.small :deep(:is(th, td)) {
  height: 20px;
  padding: 0 6px;
  font-size: 11px;
}
.small :deep(th),
.large :deep(th) {
  padding-block: 2px;
  vertical-align: bottom;
}
.small :deep(.role),
.large :deep(.role) {
  display: block;
  width: fit-content;
  font-size: 10px;
}
.small :deep(.numeric .role),
.large :deep(.numeric .role) {
  margin-left: auto;
}
.large {
  height: min(250px, 32vh);
}
.columns {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(230px, 1fr));
  gap: 0 14px;
}
.columns > :deep([data-kind="list"]) {
  grid-column: 1 / -1;
}
</style>
