<script setup lang="ts">
// Adding data, from the file chooser or by dropping files on the window.
import { FilePlus2 } from "@lucide/vue";
import { useEventListener } from "@vueuse/core";
import { computed, ref, shallowRef, watch } from "vue";
import { EXTENSIONS } from "../../app/contract/data.ts";
import { baseName } from "../../app/common/paths.ts";
import { Refusal } from "../../app/common/errors.ts";
import type { Finding } from "../../app/contract/services/data.ts";
import { api, desktop } from "../platform/api.ts";
import { chooseFiles, pathsOfDropped } from "../platform/files.ts";
import { useLifecycle } from "../project/lifecycle.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
import { onCommand } from "../shell/commands.ts";
import { busyWith, showError, whileBusy } from "../shell/notices.ts";
import { addWorkflowsAmong } from "../workflows/files.ts";
import { addOffers, addResults, importFiles, meshesInProject, openImporter } from "./adding.ts";
import AddTable from "./AddTable.vue";
import ChooseLayers from "./ChooseLayers.vue";
import { importedExtensions, importerFor } from "./importers.ts";

const store = useProject();
const { tools } = useApplication();
const lifecycle = useLifecycle();
/** The files about which the user has still to be asked. */
const questions = shallowRef<Finding[]>([]);
const question = computed(() => questions.value.at(0));
const answered = () => (questions.value = questions.value.slice(1));
watch(
  () => store.opening,
  () => (questions.value = []),
);

const isProject = (name: string) => name.toLowerCase().endsWith(".thalweg");

async function add(files: string[]): Promise<void> {
  if (files.length === 0) return;
  const project = files.find(isProject);
  if (project) return lifecycle.openPath(project);
  lifecycle.welcoming = false;
  for (const tool of tools) {
    const own = files.filter((file) => importerFor(tools, file) === tool);
    if (own.length > 0) openImporter(tool, own);
  }
  const others = await addWorkflowsAmong(files);
  const paths = others.filter((file) => !importerFor(tools, file));
  if (paths.length === 0) return;
  const what = paths.length === 1 ? baseName(paths[0]) : "the files";
  const findings = await whileBusy(`Reading ${what}…`, () =>
    api.data.examine({ paths, meshes: meshesInProject() }),
  );
  addResults(findings.filter((found) => found.type === "results"));
  addOffers(
    findings.flatMap((found) =>
      found.type === "layers" && found.offers.length === 1 ? found.offers : [],
    ),
  );
  for (const found of findings) {
    if (found.type === "refused") showError(found.message);
    else if (found.type === "table" || (found.type === "layers" && found.offers.length > 1)) {
      questions.value = [...questions.value, found];
    }
  }
  const instruments = findings.filter(({ type }) => type === "instrument").map(({ path }) => path);
  if (instruments.length > 0) importFiles("surface", instruments);
}

const extensions = [
  ...new Set(Object.values(EXTENSIONS).flat()),
  "sgrd",
  "fits",
  ...tools.flatMap(importedExtensions),
];
async function chooseAndAdd(request: Parameters<typeof chooseFiles>[0]): Promise<void> {
  // The service that reads them starts while the user is choosing.
  api.data.examine({ paths: [] }).catch(() => {});
  await add(await chooseFiles(request));
}
onCommand("addData", () => chooseAndAdd({ title: "Add data", mode: "files", extensions }));
onCommand("addTiles", () =>
  chooseAndAdd({ title: "Add a folder of raster or cloud tiles", mode: "folder" }),
);

/** Entering a child of the page also leaves its parent, so the two are counted. */
const depth = ref(0);
const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");

async function receive({ files, items }: DataTransfer): Promise<void> {
  const dropped = [...files];
  const hasFolder = [...items].some((item) => item.webkitGetAsEntry()?.isDirectory);
  // A browser hands over copies, and a project's copy would be cut off from its data.
  if (!desktop && (hasFolder || dropped.some(({ name }) => isProject(name)))) {
    throw new Refusal(
      "A browser does not tell where a dropped project or folder lies. Open it from the File menu.",
    );
  }
  await add(
    await whileBusy("Taking the files in…", () => pathsOfDropped(dropped, store.file.path)),
  );
}

useEventListener("dragenter", (event) => hasFiles(event) && depth.value++);
useEventListener(
  "dragleave",
  (event) => hasFiles(event) && (depth.value = Math.max(0, depth.value - 1)),
);
useEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
useEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  depth.value = 0;
  if (!busyWith.value) void receive(event.dataTransfer!);
});
</script>

<template>
  <div v-if="depth > 0" class="drop">
    <div class="row"><FilePlus2 :size="24" /> Drop to add to the project</div>
  </div>
  <AddTable
    v-if="question?.type === 'table'"
    :key="question.path"
    :path="question.path"
    @done="answered"
  />
  <ChooseLayers
    v-else-if="question?.type === 'layers'"
    :key="`layers of ${question.path}`"
    :path="question.path"
    :offers="question.offers"
    @done="answered"
  />
</template>

<style scoped>
.drop {
  position: fixed;
  inset: 6px;
  z-index: 5000;
  display: grid;
  place-content: center;
  border: 2px dashed var(--accent);
  border-radius: 10px;
  background: var(--chosen);
  pointer-events: none;
}
.row {
  padding: 14px 20px;
  border-radius: 8px;
  background: var(--surface);
  box-shadow: var(--shadow);
  color: var(--accent);
  font-size: 16px;
}
</style>
