<script setup lang="ts">
// Shows how a table will be read, and asks whether it holds points.
import { NButton, NRadio, NRadioGroup, NSpin } from "naive-ui";
import { computed, ref, shallowRef } from "vue";
import type { Crs, DataKind, Source } from "../../app/contract/data.ts";
import { valueProblem } from "../../app/common/form-values.ts";
import { baseName, stem } from "../../app/common/paths.ts";
import { tableOptionsSpec } from "../../app/common/table-options.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { describeSource } from "../layers/source-info.ts";
import { api } from "../platform/api.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import FoldedPart from "../shell/FoldedPart.vue";
import PickList from "../shell/PickList.vue";
import { addOffers, importFiles } from "./adding.ts";
import CrsPicker from "./CrsPicker.vue";
import { useTablePreview } from "./table-preview.ts";
import TableOptionsFields from "./TableOptionsFields.vue";
import TablePreviewGrid from "./TablePreviewGrid.vue";
import { worded } from "../shell/wording.ts";

const props = defineProps<{ path: string }>();
const emit = defineEmits<{ done: [] }>();

const KINDS = {
  vector: "Points",
  table: "Plain table",
  cloud: "Point cloud",
  surface: "Height map from an instrument",
};
const AXES = {
  x: "Easting or longitude",
  y: "Northing or latitude",
  z: "Height or value",
} as const;
type Axis = keyof typeof AXES;

const options = shallowRef<Params>({});
const chosenKind = ref<DataKind>();
const chosenColumns = ref<Partial<Record<Axis, string>>>({});
/** Undefined until the user chooses one, and `null` if they choose none. */
const chosenCrs = ref<Crs | null>();
const failure = ref<string>();
const adding = ref(false);

const table = computed((): Source => {
  const tableOptions = Object.keys(options.value).length > 0 ? { tableOptions: options.value } : {};
  return { kind: "table", path: props.path, ...tableOptions };
});
const { value: preview, problem, waiting } = useTablePreview(() => table.value);
const found = computed(() => preview.value?.coordinates);

/** Without coordinate names, only headers that start like them, or none at all, speak for points. */
const seemsPoints = computed(() => {
  if (!found.value) return false;
  return found.value.named || /^(x\b|x_|east|lon|rechts|column_1$)/i.test(found.value.x);
});
const kind = computed(() => chosenKind.value ?? (seemsPoints.value ? "vector" : "table"));
const hasPositions = computed(() => kind.value === "vector" || kind.value === "cloud");

/** A choice outlasts a change of the reading options, for as long as its column is there. */
function columnOf(axis: Axis): string | undefined {
  const chosen = chosenColumns.value[axis];
  const isThere = preview.value?.columns.some(({ header }) => header === chosen);
  return isThere ? chosen : found.value?.[axis];
}

const crs = computed(() => {
  if (chosenCrs.value !== undefined) return chosenCrs.value;
  return found.value?.crs ?? (found.value?.geographic ? "EPSG:4326" : null);
});
const axes = Object.keys(AXES) as Axis[];
const roles = computed(
  () => new Map(hasPositions.value ? axes.map((axis) => [columnOf(axis), axis]) : []),
);
const headers = computed(() =>
  preview.value?.columns.map(({ header }) => ({ value: header, label: header })),
);

const wrongOption = computed(() => valueProblem(tableOptionsSpec(""), options.value));
const isReady = computed(() => {
  if (wrongOption.value) return false;
  if (kind.value === "surface") return true;
  const placed = columnOf("x") && columnOf("y") && columnOf("x") !== columnOf("y");
  return preview.value && !preview.value.problem && (placed || !hasPositions.value);
});

function sourceToAdd(): Source {
  if (!hasPositions.value) return table.value;
  const source: Source = { ...table.value, kind: kind.value };
  // What the reader finds by name is left to it, so that copied commands stay short.
  const isFound =
    found.value?.named && axes.every((axis) => columnOf(axis) === found.value?.[axis]);
  if (!isFound) [source.xColumn, source.yColumn] = [columnOf("x"), columnOf("y")];
  if (columnOf("z") !== found.value?.z) source.zColumn = columnOf("z");
  if (crs.value && crs.value !== found.value?.crs) source.crs = crs.value;
  return source;
}

/** The whole file is read first, so that a fault further down can still be put right here. */
async function add(): Promise<void> {
  adding.value = true;
  try {
    const source = sourceToAdd();
    if (kind.value === "surface") importFiles("surface", [source.path], source.tableOptions);
    else {
      if (kind.value === "table") await api.data.tablePage({ source, offset: 0, limit: 1 });
      if (kind.value === "vector") await describeSource(source);
      addOffers([{ name: stem(props.path), source }]);
    }
    emit("done");
  } catch (error) {
    failure.value = worded(error);
  } finally {
    adding.value = false;
  }
}
</script>

<template>
  <DialogWindow
    show
    :title="`Add ${baseName(path)}`"
    :mask-closable="false"
    :auto-focus="false"
    :width="860"
    @update:show="emit('done')"
  >
    <div class="window-rows">
      <TablePreviewGrid v-if="preview" :preview="preview" :roles="roles" class="preview" />
      <div v-else class="preview waiting">
        <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
        <NSpin v-else size="small" />
      </div>
      <div class="row">
        <span>Add it as</span>
        <NRadioGroup :value="kind" @update:value="chosenKind = $event">
          <NRadio v-for="(label, value) in KINDS" :key="value" :value="value">{{ label }}</NRadio>
        </NRadioGroup>
      </div>
      <div v-if="hasPositions" class="positions">
        <div v-for="(label, axis) in AXES" :key="axis" role="group" :aria-label="label">
          <small class="muted">{{ label }}</small>
          <PickList
            :label="label"
            :value="columnOf(axis) ?? null"
            :options="headers"
            placeholder="Choose a column"
            @update:value="chosenColumns[axis] = $event"
          />
        </div>
        <div role="group" aria-label="Coordinate system">
          <small class="muted">Coordinate system</small>
          <CrsPicker
            :model-value="crs"
            :clearable="crs !== found?.crs"
            placeholder="None. Search by name, place or code"
            @update:model-value="chosenCrs = $event ?? null"
          />
        </div>
        <small class="muted note">
          {{
            crs
              ? "This says what the coordinates are in. Nothing is transformed."
              : "With no coordinate system, the coordinates are plain numbers, as on a local survey grid."
          }}
        </small>
      </div>
      <FoldedPart
        :reveal="
          Boolean(preview?.problem || problem || (preview?.sheets.length ?? 0) > 1) ||
          Object.keys(options).length > 0
        "
      >
        <template #title>How to read the table</template>
        <TableOptionsFields v-model="options" :preview="preview" />
      </FoldedPart>
    </div>
    <template #footer>
      <p class="grow problem" :role="failure && 'alert'">{{ wrongOption ?? failure }}</p>
      <NButton @click="emit('done')">Cancel</NButton>
      <NButton type="primary" :disabled="!isReady || waiting" :loading="adding" @click="add">
        {{ kind === "surface" ? "Continue" : "Add" }}
      </NButton>
    </template>
  </DialogWindow>
</template>

<style scoped>
.preview {
  height: min(250px, 34vh);
}
.waiting {
  display: grid;
  place-content: center;
}
.positions {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr)) minmax(0, 2fr);
  gap: 2px 8px;
}
small {
  font-size: 11px;
}
.note {
  grid-column: 1 / -1;
  text-align: right;
}
</style>
