<script setup lang="ts">
// The file chooser of the web host, which shows the disks of the machine that runs the engine.
import { ArrowUp, File, Folder } from "@lucide/vue";
import { NButton, NCheckbox, NInput } from "naive-ui";
import { computed, ref, shallowRef, watch } from "vue";
import { baseName, folderOf } from "../../app/common/paths.ts";
import type { FolderListing } from "../../app/contract/services/host.ts";
import DialogWindow from "../shell/DialogWindow.vue";
import IconButton from "../shell/IconButton.vue";
import { ask } from "../shell/notices.ts";
import { api } from "./api.ts";
import { browsing } from "./files.ts";
import { worded } from "../shell/wording.ts";

type Entry = FolderListing["entries"][number];
const MAX_SHOWN = 2000;

const listing = shallowRef<FolderListing>();
const typed = ref("");
const chosen = ref<string[]>([]);
const showAll = ref(false);
const problem = ref("");

const mode = computed(() => browsing.value?.mode);
const hasEnding = (name: string) =>
  browsing.value?.extensions?.some((ending) => name.toLowerCase().endsWith(`.${ending}`)) ?? true;
const entries = computed(() =>
  (listing.value?.entries ?? []).filter(
    ({ folder, name }) => folder || showAll.value || hasEnding(name),
  ),
);

async function enter(path?: string): Promise<void> {
  try {
    listing.value = await api.host.listFolder({ path });
    chosen.value = [];
    problem.value = "";
  } catch (error) {
    problem.value = worded(error);
    if (!listing.value && path) await enter();
  }
}

watch(browsing, (request) => {
  if (!request) return;
  listing.value = undefined;
  typed.value = request.name ?? "";
  void enter(request.folder);
});

function finish(paths: string[]): void {
  browsing.value?.answer(paths);
  browsing.value = undefined;
}

function select(entry: Entry, event: MouseEvent): void {
  if (entry.folder) return void enter(entry.path);
  const several = mode.value === "files" && chosen.value.length > 0;
  if (several && event.shiftKey) {
    const paths = entries.value.map(({ path }) => path);
    const ends = [paths.indexOf(chosen.value[0]), paths.indexOf(entry.path)];
    chosen.value = paths.slice(Math.min(...ends), Math.max(...ends) + 1);
  } else if (several && (event.ctrlKey || event.metaKey)) {
    const others = chosen.value.filter((path) => path !== entry.path);
    chosen.value = others.length < chosen.value.length ? others : [...others, entry.path];
  } else chosen.value = [entry.path];
  typed.value = mode.value === "save" ? entry.name : "";
}

/** What is typed may be a name in the open folder, or a whole path to a file or folder. */
async function acceptTyped({ path: here, separator }: FolderListing): Promise<void> {
  const text = typed.value.trim();
  const whole = /^([/\\~]|[a-z]:)/i.test(text) ? text : here.replace(/[\\/]?$/, separator) + text;
  const parent = await api.host.listFolder({
    path: folderOf(whole.replace(/(?<=[^:])[\\/]$/, "")),
  });
  const find = (name: string) => parent.entries.find((entry) => entry.name === name);
  const found = find(baseName(whole));
  if (found?.folder && mode.value === "folder") return finish([found.path]);
  if (found?.folder || /^(~|([a-z]:)?[\\/])$|\.\.$/i.test(text)) {
    typed.value = browsing.value?.name ?? "";
    return enter(whole);
  }
  if (mode.value !== "save") {
    if (found) finish([found.path]);
    else problem.value = `There is no ${baseName(whole)} in ${parent.path}.`;
    return;
  }
  const name = baseName(whole) + (hasEnding(whole) ? "" : `.${browsing.value?.extensions?.[0]}`);
  // On Windows and macOS, names that differ only in case are one file.
  const taken =
    find(name) ?? parent.entries.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  if (!taken) finish([parent.path.replace(/[\\/]?$/, separator) + name]);
  else if (
    await ask(`Replace ${taken.name}?`, "A file of that name is already there.", ["Replace"])
  )
    finish([taken.path]);
}

async function accept(): Promise<void> {
  const here = listing.value ?? (await api.host.listFolder({ path: browsing.value?.folder }));
  if (typed.value.trim()) await acceptTyped(here).catch((error) => (problem.value = worded(error)));
  else if (mode.value === "folder") finish([here.path]);
  else if (chosen.value.length > 0) finish(chosen.value);
}

function sizeOf(bytes: number): string {
  const power = Math.min(3, Math.max(1, Math.floor(Math.log10(bytes || 1) / 3)));
  return `${Math.ceil(bytes / 1000 ** power)} ${["", "kB", "MB", "GB"][power]}`;
}
</script>

<template>
  <DialogWindow
    :show="!!browsing"
    :title="browsing?.title"
    class="file-browser"
    :width="720"
    @update:show="finish([])"
  >
    <NInput
      v-model:value="typed"
      :placeholder="
        mode === 'save' ? 'A name for the file' : 'Choose below, or type a name or path'
      "
      :input-props="{ 'aria-label': 'Name or path' }"
      @keydown.enter.prevent="accept"
    />
    <div class="row where">
      <IconButton
        :icon="ArrowUp"
        label="Up one folder"
        :disabled="!listing?.parent"
        @click="enter(listing!.parent!)"
      />
      <span class="grow clipped">{{ listing?.path }}</span>
      <NButton
        v-for="place in listing?.places"
        :key="place.name"
        size="tiny"
        quaternary
        @click="enter(place.path)"
      >
        {{ place.name }}
      </NButton>
    </div>
    <div class="entries">
      <button
        v-for="entry in entries.slice(0, MAX_SHOWN)"
        :key="entry.path"
        class="list-item row"
        :aria-pressed="chosen.includes(entry.path)"
        :disabled="mode === 'folder' && !entry.folder"
        @click="select(entry, $event)"
        @dblclick="entry.folder || accept()"
      >
        <component
          :is="entry.folder ? Folder : File"
          :size="16"
          :class="{ folder: entry.folder }"
        />
        <span class="grow clipped">{{ entry.name }}</span>
        <span v-if="!entry.folder" class="muted">{{ sizeOf(entry.bytes) }}</span>
      </button>
      <p v-if="entries.length > MAX_SHOWN" class="muted hint">
        There are more files. Type a name to choose one of them.
      </p>
      <p v-if="listing && entries.length === 0" class="muted hint">
        This folder has no files of this kind.
      </p>
    </div>
    <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
    <template #footer>
      <NCheckbox v-if="browsing?.extensions" v-model:checked="showAll">Show all files</NCheckbox>
      <span class="grow muted">{{ mode === "files" ? "Ctrl or Shift chooses several." : "" }}</span>
      <NButton @click="finish([])">Cancel</NButton>
      <NButton
        type="primary"
        :disabled="mode !== 'folder' && !typed.trim() && chosen.length === 0"
        @click="accept"
      >
        {{ mode === "save" ? "Save" : mode === "folder" ? "Choose this folder" : "Open" }}
      </NButton>
    </template>
  </DialogWindow>
</template>

<style scoped>
.where {
  margin: 8px 0 4px;
}
.entries {
  height: min(320px, 45vh);
  overflow: auto;
  border: 1px solid var(--line);
  border-radius: 4px;
}
.folder {
  color: var(--accent);
}
.hint {
  padding: 0 12px;
}
</style>
