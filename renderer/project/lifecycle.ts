// New, open, save and close, with the questions and the autosave that keep work from being lost.
import { until, useEventListener, watchDebounced } from "@vueuse/core";
import { defineStore } from "pinia";
import { nextTick, ref, watchEffect } from "vue";
import { baseName, extensionOf, folderOf } from "../../app/common/paths.ts";
import { counted } from "../../app/common/numbers.ts";
import { addLayer } from "../../app/common/project-edits.ts";
import type { OpenProject } from "../../app/contract/services/host.ts";
import { writeDrawnLayer } from "../map/drawing/drawn-layer.ts";
import { api, desktop, onHostEvent, tab } from "../platform/api.ts";
import { chooseFiles } from "../platform/files.ts";
import { useApplication } from "../shell/application.ts";
import { onCommand } from "../shell/commands.ts";
import {
  ask,
  busyWith,
  showDone,
  showError,
  showList,
  showNote,
  whileBusy,
} from "../shell/notices.ts";
import { abandonUnfinished, openDrawing, unfinishedWork } from "./unfinished.ts";
import { useHealth } from "./health.ts";
import { offerPacking } from "./packing.ts";
import { useProject } from "./store.ts";
import { worded } from "../shell/wording.ts";

/** A drawing that was open comes back as a layer of its own. */
async function recovered(id: string): Promise<OpenProject> {
  const { drawing, file, project } = await api.host.recover({ id });
  if (drawing) {
    const named = { ...drawing, name: `${drawing.name} (recovered)` };
    addLayer(project, await writeDrawnLayer(file.path, named, drawing.crs));
  }
  return { file, project };
}

/** A field hands over what was typed when it is left, and a keyboard shortcut does not leave it. */
async function completeTyping(): Promise<void> {
  const field = document.activeElement as HTMLElement | null;
  if (field?.tagName !== "INPUT") return;
  field.blur();
  field.focus();
  await nextTick();
}

export const useLifecycle = defineStore("lifecycle", () => {
  const store = useProject();
  const welcoming = ref(false);
  const folder = () => (store.file.draft ? undefined : folderOf(store.file.path));

  /** Saves and autosaves go one after another, so that an older one never lands last. */
  let writing: Promise<unknown> = Promise.resolve();
  function inTurn<T>(write: () => Promise<T>): Promise<T> {
    const turn = writing.then(write);
    writing = turn.catch(() => {});
    return turn;
  }

  /** An open drawing becomes a layer, so that it is saved with the rest. */
  async function finishOpenWork(): Promise<void> {
    await completeTyping();
    for (const work of unfinishedWork()) await work.finish?.();
    await nextTick();
  }

  async function saveAs(): Promise<boolean> {
    await finishOpenWork();
    const [work] = unfinishedWork();
    if (work) {
      showError(`${work.what} Save the project under a new name once that is done.`);
      return false;
    }
    return chooseAndSave();
  }

  async function chooseAndSave(): Promise<boolean> {
    const request = { name: `${store.name}.thalweg`, extensions: ["thalweg"], folder: folder() };
    const [to] = await chooseFiles({ title: "Save the project as", mode: "save", ...request });
    if (!to) return false;
    // A run that went on would write among the results of the old name.
    await abandonUnfinished();
    await whileBusy("Saving the project and its results…", () =>
      inTurn(async () =>
        store.load(await api.host.saveAs({ ...store.snapshot(), to }), { same: true }),
      ),
    );
    const health = useHealth();
    await health.check();
    const saved = `Saved ${baseName(store.file.path)}`;
    const { length } = health.health.missing;
    if (length === 0) showDone(`${saved}.`);
    else showError(`${saved}, without ${counted(length, "missing file")}. Relink, and save again.`);
    return true;
  }

  async function write(): Promise<void> {
    await inTurn(async () => {
      const saving = store.project;
      store.file = await api.host.save(store.snapshot());
      store.saved = saving;
    });
  }

  async function save(): Promise<boolean> {
    if (store.file.draft) return saveAs();
    await finishOpenWork();
    await write();
    const left = unfinishedWork().find(({ finish }) => finish);
    if (left)
      showError(`${left.what} Finish it, and save again. The rest of the project is saved.`);
    else showDone(`Saved ${baseName(store.file.path)}.`);
    return true;
  }

  /** Whether the user agrees to leave the project, having saved it or not. Cancel loses nothing. */
  async function askToLeave(): Promise<boolean> {
    for (const work of unfinishedWork()) {
      if (
        !(await ask(work.what, "It will be lost if you leave this project now.", ["Leave anyway"]))
      )
        return false;
    }
    if (!store.unsaved) return true;
    const answer = await ask(
      `Save the changes to ${store.name}?`,
      "They will be lost if you do not.",
      ["Don't save", "Save"],
    );
    if (answer !== "Save") return answer !== undefined;
    if (store.file.draft) return chooseAndSave();
    await write();
    return true;
  }

  let isAsking = false;
  /** A second click on Close, while the first is still being answered, asks nothing more. */
  async function mayLeave(): Promise<boolean> {
    if (isAsking) return false;
    isAsking = true;
    return askToLeave().finally(() => (isAsking = false));
  }

  /** The old project, its unfinished work and its recovery copy stay until the new one has really opened. */
  async function replace(
    doing: string,
    open: () => Promise<OpenProject>,
    unsaved = false,
  ): Promise<void> {
    if (!(await mayLeave())) return;
    const opened = await whileBusy(doing, async () => {
      const next = await open();
      await abandonUnfinished();
      return next;
    });
    const { recoveryId } = store.file;
    store.load(opened, { unsaved });
    welcoming.value = false;
    if (recoveryId !== opened.file.recoveryId)
      await inTurn(() => api.host.discardRecovery({ id: recoveryId }));
  }

  const newProject = () => replace("Starting a project…", () => api.host.newProject());
  const openPath = (path: string) =>
    replace(`Opening ${baseName(path)}…`, async () => {
      const opened = await api.host.openProject({ path });
      if (extensionOf(path) === "zip") showNote(`Unpacked into ${folderOf(opened.file.path)}.`);
      return opened;
    });
  const openSample = (id: string) =>
    replace("Opening the sample project…", () => api.host.openSample({ id }));
  const recover = (id: string) => replace("Recovering…", () => recovered(id), true);

  async function chooseAndOpen(): Promise<void> {
    const [path] = await chooseFiles({
      title: "Open a project",
      mode: "file",
      extensions: ["thalweg", "zip"],
      folder: folder(),
    });
    if (path) await openPath(path);
  }

  async function writeReport(): Promise<void> {
    const request = { name: `${store.name}.html`, extensions: ["html"], folder: folder() };
    const [to] = await chooseFiles({ title: "Write a report", mode: "save", ...request });
    if (!to) return;
    await whileBusy("Writing the report…", () => api.host.writeReport({ ...store.snapshot(), to }));
    showDone(`Saved ${baseName(to)}.`);
  }

  async function exportForQgis(): Promise<void> {
    await finishOpenWork();
    // The results of a project that was never saved are cleared away in time.
    if (store.file.draft) {
      const why = "QGIS will read the layers from the project's own folder.";
      if (!(await ask("Save the project first?", why, ["Save"])) || !(await saveAs())) return;
    }
    const request = { name: `${store.name}.qgs`, extensions: ["qgs"], folder: folder() };
    const [to] = await chooseFiles({ title: "Export for QGIS", mode: "save", ...request });
    if (!to) return;
    const notes = await whileBusy("Writing the QGIS project…", () =>
      api.host.exportForQgis({ project: store.snapshot().project, to }),
    );
    if (notes.length === 0) showDone(`Saved ${baseName(to)}.`);
    else showList(`Saved ${baseName(to)}, with these differences`, notes);
  }

  async function start(): Promise<void> {
    const [started, blank, { recoveries }] = await Promise.all([
      api.host.start(),
      api.host.newProject(),
      api.host.overview(),
    ]);
    const { first } = started;
    // A saved project opens in a moment, so the window is not first drawn empty.
    const saved = first && "path" in first && (await api.host.openProject(first).catch(showError));
    store.load(saved || blank);
    useApplication().begin(started);
    if (first && "sample" in first) await openSample(first.sample).catch(showError);
    welcoming.value = store.file === blank.file || recoveries.length > 0;
  }

  let autosaveFailed = false;
  async function autosave(): Promise<void> {
    try {
      await inTurn(() =>
        store.unsaved || openDrawing.value
          ? api.host.autosave({ ...store.snapshot(), drawing: openDrawing.value, tab })
          : api.host.discardRecovery({ id: store.file.recoveryId }),
      );
      autosaveFailed = false;
    } catch (error) {
      if (!autosaveFailed)
        showError(`Your changes are not being kept for recovery. ${worded(error)}`);
      autosaveFailed = true;
    }
  }
  // A save removes the recovery copy, which an open drawing still needs.
  watchDebounced([() => store.project, () => store.saved, openDrawing], autosave, {
    debounce: 400,
    maxWait: 3000,
  });

  watchEffect(
    () => (document.title = `${store.unsaved ? "• " : ""}${store.name || "Untitled"} – Thalweg`),
  );
  useEventListener(window, "beforeunload", (event) => {
    if (!desktop && (store.unsaved || unfinishedWork().length > 0)) event.preventDefault();
  });
  onHostEvent("open", async ({ path }) => {
    await until(busyWith).toBe("");
    await openPath(path);
  });
  onHostEvent("closing", async () => {
    if (!(await mayLeave())) return;
    await abandonUnfinished();
    store.saved = store.project;
    await nextTick();
    await autosave();
    desktop?.close();
  });

  onCommand("newProject", newProject);
  onCommand("openProject", chooseAndOpen);
  onCommand("welcome", () => (welcoming.value = true));
  onCommand("save", save);
  onCommand("saveAs", saveAs);
  onCommand("report", writeReport, () => store.project.runs.length > 0);
  offerPacking();
  onCommand("exportForQgis", exportForQgis, () => store.project.layers.length > 0);
  onCommand("undo", store.undo, () => store.undoLabel !== undefined);
  onCommand("redo", store.redo, () => store.redoLabel !== undefined);

  return {
    welcoming,
    start,
    save,
    saveAs,
    newProject,
    chooseAndOpen,
    openPath,
    openSample,
    recover,
  };
});
