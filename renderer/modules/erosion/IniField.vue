<script setup lang="ts">
// One key of an ini. A map or table is a name to type or choose, since a number may stand for a map.
import { FolderOpen, Layers } from "@lucide/vue";
import { computed } from "vue";
import type { ParamSpec } from "../../../app/contract/param-spec.ts";
import { isWithin, pathBelow } from "../../../app/common/paths.ts";
import { valueProblem } from "../../../app/common/form-values.ts";
import { chooseFiles } from "../../platform/files.ts";
import { useProject } from "../../project/store.ts";
import IconButton from "../../shell/IconButton.vue";
import MenuButton from "../../shell/MenuButton.vue";
import ParamField from "../../tools/fields/ParamField.vue";
import TypedValue from "../../tools/fields/TypedValue.vue";
import { extensionsOf, takes } from "../../tools/inputs.ts";
import type { IniDraft } from "./ini-draft.ts";

const { draft, name, spec } = defineProps<{ draft: IniDraft; name: string; spec: ParamSpec }>();

const store = useProject();
const value = computed(() => draft.valueOf(name));
const input = spec.kind === "input" ? spec : undefined;
const isFolder = input?.accepts.includes("folder");

/** Only the steps that run need their keys, so none is marked as needed. */
const shownSpec = computed(() => ({ ...spec, optional: spec.default === undefined }));

const error = computed(() => {
  if (value.value === undefined) return undefined;
  if (input) {
    const isLost = draft.ini.value?.notFound.includes(name);
    return isLost ? "This file was not found. That matters only if the run needs it." : undefined;
  }
  return valueProblem(spec, value.value);
});

/** A file among the inputs goes by its name from there, so that the model can be moved. */
function take(path: string): void {
  const folder = draft.ini.value!.inputDirectory;
  draft.put(name, !isFolder && isWithin(path, folder) ? pathBelow(path, folder) : path);
}

async function browse(): Promise<void> {
  const [path] = await chooseFiles({
    title: spec.label,
    mode: isFolder ? "folder" : "file",
    extensions: extensionsOf(input!),
    folder: draft.ini.value!.inputDirectory,
  });
  if (path) take(path);
}

const layers = computed(() =>
  store.project.layers
    .filter(({ source }) => input && takes(input, source))
    .map(({ name: label, source }) => ({ label, run: () => take(source.path) })),
);
</script>

<template>
  <ParamField
    :class="{ changed: name in draft.changes.value }"
    :title="`In the ini: ${name}`"
    :data-key="name"
    :spec="shownSpec"
    :error="error"
    :model-value="value"
    @update:model-value="draft.put(name, $event)"
  >
    <div v-if="input" class="row file">
      <TypedValue
        class="grow"
        :label="spec.label"
        :model-value="value === undefined ? undefined : String(value)"
        :read="(text) => text || undefined"
        :placeholder="String(spec.default ?? '')"
        @update:model-value="draft.put(name, $event)"
      />
      <MenuButton v-if="layers.length > 0" :icon="Layers" label="Take a layer" :actions="layers" />
      <IconButton
        :icon="FolderOpen"
        :label="isFolder ? 'Choose a folder' : 'Choose a file'"
        @click="browse"
      />
    </div>
  </ParamField>
</template>

<style scoped>
.file {
  gap: 2px;
}
.changed {
  margin-left: -8px;
  padding-left: 6px;
  border-left: 2px solid var(--accent);
}
</style>
