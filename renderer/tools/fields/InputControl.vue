<script setup lang="ts">
// One or several inputs: layers, earlier results, files from the disk or a shape drawn on the spot.
import { FolderOpen, FolderTree, PenTool } from "@lucide/vue";
import { computedAsync } from "@vueuse/core";
import { computed } from "vue";
import { traitsOf } from "../../../app/contract/data.ts";
import { baseName, isSamePath } from "../../../app/common/paths.ts";
import { asList } from "../../../app/common/form-values.ts";
import { runName } from "../../../app/common/project-edits.ts";
import type { Layer } from "../../../app/contract/project.ts";
import { useMap } from "../../map/store.ts";
import { chooseFiles } from "../../platform/files.ts";
import { useProject } from "../../project/store.ts";
import { useApplication } from "../../shell/application.ts";
import IconButton from "../../shell/IconButton.vue";
import PickList from "../../shell/PickList.vue";
import { listCandidates } from "../candidates.ts";
import { useForm } from "../form.ts";
import { suitableLayers } from "../input-info.ts";
import { extensionsOf, lostOptions, takes } from "../inputs.ts";
import type { ControlEmits, ControlProps } from "./control.ts";

const props = defineProps<ControlProps<"input"> & { multiple?: boolean }>();
const emit = defineEmits<ControlEmits>();

const MAX_RESULTS = 60;
const form = useForm();
const store = useProject();
const layers = computedAsync(() => suitableLayers(props.spec, store.project.layers), []);
const paths = computed(() => asList(props.modelValue).map(String));
const takesFiles = computed(() => props.spec.accepts.some((kind) => kind !== "folder"));
const takesFolder = computed(
  () =>
    props.spec.tiles ||
    props.spec.accepts.some((kind) => kind === "folder" || traitsOf({ kind }).inFolders),
);
/** Tiles are chosen together from the disk, and only then is the field a list. */
const isList = computed(() => props.multiple || paths.value.length > 1);

function layerAt(path: string): Layer | undefined {
  const own = props.name ? form.layerAt(props.name, path) : undefined;
  return own ?? store.project.layers.find(({ source }) => isSamePath(source.path, path));
}

/** Layers go by their ids, since several may share a file. All else goes by its path. */
const keys = computed(() => paths.value.map((path) => layerAt(path)?.id ?? path));
const layerOf = (key: string) => store.project.layers.find(({ id }) => id === key);
const optionOf = (key: string) => ({
  value: key,
  label: layerOf(key)?.name ?? baseName(key),
  title: layerOf(key)?.source.path ?? key,
});

const options = computed(() => {
  const others = listCandidates(store.project, useApplication().findTool).filter(
    (each) => !each.layer && takes(props.spec, each),
  );
  const groups = {
    "Files that earlier runs have read": others.filter(({ made }) => !made),
    "Results that are not on the map": others.filter(
      ({ made }) => made && (props.spec.role !== "unplaced" || made.role === "unplaced"),
    ),
  };
  return [
    ...layers.value.map(({ id }) => optionOf(id)),
    ...Object.entries(groups).flatMap(([label, members]) => {
      const children = members.slice(0, MAX_RESULTS).map(({ name, path, made }) => ({
        value: path,
        label: made ? `${name} (${runName(made.run)})` : name,
        title: path,
      }));
      return children.length > 0 ? [{ type: "group", key: label, label, children }] : [];
    }),
  ];
});

const caution = computed(() => {
  const layer = paths.value.length > 0 ? layerAt(paths.value[0]) : undefined;
  return props.name && layer ? lostOptions(form.tool.params, props.name, layer.source) : undefined;
});

function choose(chosen: string | string[] | null): void {
  const all = asList(chosen).map(String);
  const next = [...new Set(all.map((key) => layerOf(key)?.source.path ?? key))];
  const layer = layerOf(all[0]);
  if (props.multiple || next.length > 1) emit("update:modelValue", next);
  else if (props.name && layer) form.set(props.name, next[0], layer);
  else emit("update:modelValue", next[0]);
}

function add(more: string[]): void {
  if (more.length > 0) choose(props.multiple ? [...keys.value, ...more] : more);
}

async function browse(folder: boolean): Promise<void> {
  const mode = folder ? "folder" : props.multiple || props.spec.tiles ? "files" : "file";
  add(await chooseFiles({ title: props.spec.label, mode, extensions: extensionsOf(props.spec) }));
}

async function draw(): Promise<void> {
  const layer = await useMap().drawLayer(props.spec.geometry!, props.spec.label);
  if (layer) add([layer.id]);
}
</script>

<template>
  <div>
    <div class="row input">
      <PickList
        class="grow"
        :label="spec.label"
        :value="isList ? keys : (keys[0] ?? null)"
        :options="options"
        :fallback-option="optionOf"
        :multiple="isList"
        :max-tag-count="6"
        clearable
        :placeholder="
          layers.length > 0
            ? 'Choose a layer or a file'
            : `Choose a ${takesFiles ? 'file' : 'folder'}`
        "
        @update:value="choose"
      >
        <template #empty>No layer fits. The folder button takes data from the disk.</template>
      </PickList>
      <IconButton
        v-if="takesFiles"
        :icon="FolderOpen"
        label="Choose a file"
        @click="browse(false)"
      />
      <IconButton
        v-if="takesFolder"
        :icon="FolderTree"
        :label="spec.tiles ? 'Choose a folder of tiles' : 'Choose a folder'"
        @click="browse(true)"
      />
      <IconButton
        v-if="spec.geometry && spec.accepts.includes('vector')"
        :icon="PenTool"
        label="Draw it on the map"
        @click="draw"
      />
    </div>
    <p v-if="caution" class="aside caution">{{ caution }}</p>
  </div>
</template>

<style scoped>
.input {
  align-items: start;
  gap: 2px;
}
.caution {
  color: var(--warning);
}
</style>
