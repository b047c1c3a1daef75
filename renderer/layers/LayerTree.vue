<script setup lang="ts">
// The list of layers and groups, which are put in order by dragging or with Alt and an arrow key.
import { Folder } from "@lucide/vue";
import { computed, nextTick, reactive, ref, shallowRef, useTemplateRef, watch } from "vue";
import type { Group } from "../../app/contract/project.ts";
import { useMap } from "../map/store.ts";
import { useProject } from "../project/store.ts";
import { editGroup, groupActions, layerActions, removeFromProject, step } from "./actions.ts";
import { blocksOf, moveTo, type Side } from "./arrange.ts";
import LayerDetails from "./LayerDetails.vue";
import MarkSwatch from "./MarkSwatch.vue";
import type { ShownLayer } from "./shown-layer.ts";
import { useLayers } from "./store.ts";
import TreeRow from "./TreeRow.vue";

type Row = { id: string; name: string; visible: boolean; expanded: boolean; level: number } & (
  { group: Group; shown?: undefined } | { group?: undefined; shown: ShownLayer }
);

const store = useProject();
const layers = useLayers();
const tree = useTemplateRef("tree");
const foldedLegends = reactive(new Set<string>());
const currentId = ref(store.selectedId);
const dragged = ref<string>();
const drop = shallowRef<{ target?: string; side: Side }>();

const rows = computed(() =>
  blocksOf(store.project).flatMap(({ group, layers: members }): Row[] => {
    const inner = members.flatMap(({ id, name, visible }) => {
      const [shown, expanded] = [layers.find(id), !foldedLegends.has(id)];
      return shown ? [{ id, name, visible, expanded, level: group ? 2 : 1, shown }] : [];
    });
    if (!group) return inner;
    const { id, name, visible, collapsed } = group;
    return [
      { id, name, visible, expanded: !collapsed, level: 1, group },
      ...(collapsed ? [] : inner),
    ];
  }),
);
const tabStop = computed(
  () => rows.value.find(({ id }) => id === currentId.value) ?? rows.value[0],
);
const elementOf = (id?: string) =>
  tree.value?.querySelector<HTMLElement>(`[data-id="${CSS.escape(id ?? "")}"]`);

watch(
  () => store.selectedId,
  (id) => elementOf((currentId.value = id))?.scrollIntoView({ block: "nearest" }),
  { flush: "post" },
);

/** A layer with one symbol has it beside its name, and needs no legend. */
function onlyMark({ legend }: ShownLayer) {
  const [{ rows: entries = [], bar } = {}] = legend;
  return legend.length === 1 && !bar && entries[0]?.label === "" ? entries[0].mark : undefined;
}

/** A layer that is folded or switched off takes one line. */
const isOpen = ({ shown, expanded }: Row) => expanded && shown?.visible === true;
const runOf = ({ shown }: Row) =>
  store.project.runs.find(({ id }) => id === shown?.layer.origin?.run);

function choose({ id, shown }: Row): void {
  currentId.value = id;
  if (shown) store.selectedId = id;
}

async function focus(id: string | undefined): Promise<void> {
  await nextTick();
  elementOf(id)?.focus();
}

function change({ id, group }: Row, label: string, changes: { name?: string; visible?: boolean }) {
  if (group) editGroup(id, label, changes);
  else store.editLayer(id, label, changes);
}

const toggle = (row: Row) =>
  change(row, `${row.visible ? "Hide" : "Show"} ${row.name}`, { visible: !row.visible });

function expand({ id, group }: Row, expanded: boolean): void {
  if (group) editGroup(id, "Fold or unfold a group", { collapsed: !expanded });
  else if (expanded) foldedLegends.delete(id);
  else foldedLegends.add(id);
}

function rename(row: Row, name: string | undefined): void {
  layers.renaming = undefined;
  if (name && name !== row.name) change(row, "Rename", { name });
  void focus(row.id);
}

function onKey(event: KeyboardEvent, row: Row, index: number): void {
  const go = (side: Side, neighbour?: Row) => {
    if (event.altKey) step(row.id, side);
    void focus(event.altKey ? row.id : neighbour?.id);
  };
  const keys: Record<string, () => unknown> = {
    ArrowUp: () => go("above", rows.value[index - 1]),
    ArrowDown: () => go("below", rows.value[index + 1]),
    Home: () => focus(rows.value[0].id),
    End: () => focus(rows.value.at(-1)!.id),
    ArrowLeft: () => expand(row, false),
    ArrowRight: () => expand(row, true),
    " ": () => toggle(row),
    Enter: () => (row.shown ? useMap().zoomToLayer(row.id) : expand(row, !row.expanded)),
    F2: () => (layers.renaming = row.id),
    Delete() {
      removeFromProject(row.id, row.name);
      void focus(store.selectedId);
    },
  };
  if (!(event.key in keys)) return;
  event.preventDefault();
  keys[event.key]();
}

function dragOver(event: DragEvent, target?: string): void {
  if (!dragged.value) return;
  event.preventDefault();
  event.stopPropagation();
  const { top, height } = (event.currentTarget as HTMLElement).getBoundingClientRect();
  drop.value = { target, side: event.clientY < top + height / 2 ? "above" : "below" };
}

function endDrag(dropped: boolean): void {
  const [id, place] = [dragged.value, drop.value];
  dragged.value = drop.value = undefined;
  if (!dropped || !id || !place) return;
  store.edit("Change the order", (draft) => moveTo(draft, id, place.target, place.side));
}
</script>

<template>
  <div
    ref="tree"
    role="tree"
    aria-label="Layers, the top one first"
    @dragover="dragOver($event)"
    @drop="endDrag(true)"
    @dragend="endDrag(false)"
  >
    <div
      v-for="(row, index) in rows"
      :key="row.id"
      :data-id="row.id"
      class="item"
      :class="drop?.target === row.id && drop.side"
      role="treeitem"
      :aria-label="row.name"
      :aria-level="row.level"
      :aria-expanded="row.group && row.expanded"
      :aria-selected="row.id === currentId"
      :tabindex="row === tabStop ? 0 : -1"
      @focusin="choose(row)"
      @keydown.self="onKey($event, row, index)"
      @dragover="dragOver($event, row.id)"
    >
      <TreeRow
        :name="row.name"
        :visible="row.group || layers.onMap.includes(row.shown) ? row.visible : undefined"
        :expanded="
          row.group || (row.shown.visible && row.shown.legend.length > 0 && !onlyMark(row.shown))
            ? row.expanded
            : undefined
        "
        :made-by="isOpen(row) ? undefined : (runOf(row)?.name ?? runOf(row)?.title)"
        :current="row === tabStop"
        :renaming="layers.renaming === row.id"
        :actions="row.group ? groupActions(row.group) : layerActions(row.shown)"
        :draggable="layers.renaming !== row.id"
        @dragstart="dragged = row.id"
        @toggle="toggle(row)"
        @expand="expand(row, $event)"
        @start-renaming="layers.renaming = row.id"
        @rename="rename(row, $event)"
      >
        <Folder v-if="row.group" :size="15" class="muted" />
        <MarkSwatch v-else-if="onlyMark(row.shown)" :mark="onlyMark(row.shown)!" />
        <component :is="row.shown.kind.icon" v-else :size="15" class="muted" />
      </TreeRow>
      <LayerDetails
        v-if="row.shown"
        :shown="row.shown"
        :with-legend="isOpen(row) && !onlyMark(row.shown)"
        :with-run="isOpen(row)"
      />
    </div>
    <div class="item end" :class="drop && !drop.target && 'above'" />
  </div>
</template>

<style scoped>
.item {
  padding-left: 2px;
}
.item[aria-level="2"] {
  padding-left: 18px;
}
.item[role]:hover {
  background: var(--hover);
}
.item[role][aria-selected="true"] {
  background: var(--chosen);
}
.item.above {
  box-shadow: inset 0 2px var(--accent);
}
.item.below {
  box-shadow: inset 0 -2px var(--accent);
}
.end {
  height: 16px;
}
</style>
