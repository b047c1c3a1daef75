<script setup lang="ts">
// Control points, each with a button that takes its place in the model from the 3D view. They are
// those of the tool's table, and any that the user adds here with their surveyed coordinates.
import { Crosshair, Plus, X } from "@lucide/vue";
import { NButton } from "naive-ui";
import { computed, nextTick, onBeforeUnmount, ref } from "vue";
import type {
  ControlPick,
  ControlPreview,
} from "../../../app/modules/sfm/shared/control-points.ts";
import type { Json, Source } from "../../../app/contract/data.ts";
import { toJson } from "../../../app/common/json.ts";
import { stem } from "../../../app/common/paths.ts";
import { formatNumber } from "../../../app/common/numbers.ts";
import { addLayer } from "../../../app/common/project-edits.ts";
import { useProject } from "../../project/store.ts";
import { useScene } from "../../scene/store.ts";
import IconButton from "../../shell/IconButton.vue";
import type { ControlEmits, ControlProps } from "../../tools/fields/control.ts";
import NumberRow from "../../tools/fields/NumberRow.vue";
import { useForm } from "../../tools/form.ts";
import { rowsOf, usePreviewData } from "../../tools/editors/typed-data.ts";

const props = defineProps<ControlProps<"list">>();
const emit = defineEmits<ControlEmits>();

const [form, scene, store] = [useForm(), useScene(), useProject()];
/** The name of the point that is being picked. */
const picking = ref<string>();

const known = usePreviewData<ControlPreview>({ keep: true });
const picks = computed(() => rowsOf<ControlPick>(props.modelValue));
const pickOf = (name: string) => picks.value.find((each) => each.name === name);

const rows = computed(() => {
  const listed = form.pathOf("control") ? (known.value?.listed ?? []) : [];
  const names = new Set([...listed, ...picks.value].map(({ name }) => name));
  return [...names].map((name) => {
    const [inTable, own] = [listed.find((each) => each.name === name), pickOf(name)];
    const error = known.value?.errors[name];
    const placed = own?.model ? "picked" : inTable?.isPlaced ? "in the table" : "not picked";
    const state = typeof error === "number" ? `${placed}, ${formatNumber(error, 2)} m off` : placed;
    return { name, own, inTable, state, isPlaced: placed !== "not picked" };
  });
});

/** The dense cloud shows targets best. */
const source = computed((): Source | undefined => {
  const path = form.pathOf("dense") ?? (form.pathOf("model") && known.value?.sparseCloud);
  return path ? { kind: "cloud", path } : undefined;
});

function setPicks(next: ControlPick[]): void {
  emit("update:modelValue", next.length > 0 ? next : undefined);
}

function put(name: string, changes: Record<string, Json | undefined>): void {
  const changed = toJson<ControlPick>({ ...pickOf(name), name, ...changes });
  const all = pickOf(name) ? picks.value : [...picks.value, changed];
  setPicks(all.map((each) => (each.name === name ? changed : each)));
}

async function pick(name: string): Promise<void> {
  if (picking.value === name) return scene.picking?.answer();
  const cloud = source.value;
  if (cloud && !store.project.layers.some((layer) => layer.source.path === cloud.path)) {
    const style = { kind: "cloud", attribute: "rgb" } as const;
    const layer = { name: `${stem(cloud.path)} (model frame)`, source: cloud, style };
    store.edit("Add a layer", (draft) => void addLayer(draft, layer));
    await nextTick();
  }
  picking.value = name;
  const point = await scene.pickPoint(cloud).finally(() => {
    if (picking.value === name) picking.value = undefined;
  });
  if (point) put(name, { model: point });
}

function add(): void {
  let number = rows.value.length + 1;
  while (rows.value.some(({ name }) => name === `P${number}`)) number++;
  put(`P${number}`, {});
}

onBeforeUnmount(() => picking.value && scene.picking?.answer());
</script>

<template>
  <div>
    <ul v-if="rows.length > 0">
      <li v-for="row in rows" :key="row.name" :aria-label="row.name">
        <div class="row">
          <b class="clipped" :title="row.name">{{ row.name }}</b>
          <small
            class="grow clipped"
            :class="{ muted: !row.isPlaced }"
            :title="row.own?.model?.join(', ')"
          >
            {{ row.state }}
          </small>
          <IconButton
            v-if="row.own"
            :icon="X"
            :label="row.inTable ? `Forget the pick of ${row.name}` : `Remove ${row.name}`"
            @click="setPicks(picks.filter((each) => each !== row.own))"
          />
          <IconButton
            :icon="Crosshair"
            :label="`Pick ${row.name} in the 3D view`"
            :active="picking === row.name"
            @click="pick(row.name)"
          />
        </div>
        <NumberRow
          v-if="!row.inTable"
          class="surveyed"
          :label="`Surveyed position of ${row.name}`"
          :places="['Easting', 'Northing', 'Height']"
          :model-value="row.own?.surveyed"
          @update:model-value="put(row.name, { surveyed: $event })"
        />
      </li>
    </ul>
    <NButton size="tiny" secondary @click="add">
      <template #icon><Plus :size="13" /></template>
      Add a point
    </NButton>
  </div>
</template>

<style scoped>
ul {
  max-height: 300px;
  margin: 0 0 4px;
  padding: 0;
  overflow: auto;
  list-style: none;
}
li {
  border-bottom: 1px solid var(--line);
}
li > .row {
  gap: 0;
}
b {
  max-width: 40%;
  margin-right: 8px;
  font-weight: 600;
}
.surveyed {
  margin-bottom: 6px;
}
</style>
