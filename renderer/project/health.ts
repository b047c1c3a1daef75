// Watches the project's files for ones that have gone or changed.
import { useEventListener, useIntervalFn, watchDebounced } from "@vueuse/core";
import { defineStore } from "pinia";
import { shallowRef } from "vue";
import { EXTENSIONS } from "../../app/contract/data.ts";
import { baseName, extensionOf, folderOf, type Moves } from "../../app/common/paths.ts";
import { withMovedFiles } from "../../app/common/project-edits.ts";
import type { ProjectHealth } from "../../app/contract/services/host.ts";
import { api } from "../platform/api.ts";
import { chooseFiles } from "../platform/files.ts";
import { useProject } from "./store.ts";

const CHECK_INTERVAL_MS = 4000;

export const useHealth = defineStore("health", () => {
  const store = useProject();
  const health = shallowRef<ProjectHealth>({ missing: [], stale: [], stamps: {} });
  let checking = Promise.resolve();
  let waiting = false;

  async function checkNow(): Promise<void> {
    waiting = false;
    // The charts are most of a project's size, and have no bearing on its files.
    const runs = store.project.runs.map((run) => ({ ...run, charts: [], values: {}, figures: [] }));
    const found = await api.host.health({ project: { ...store.project, runs } });
    if (JSON.stringify(found) !== JSON.stringify(health.value)) health.value = found;
  }

  /** One check at a time. A failed one is not worth a message, as the next follows soon. */
  function check(): Promise<void> {
    if (!waiting) checking = checking.then(checkNow).catch(() => {});
    waiting = true;
    return checking;
  }

  /** Asks where a missing file is now. Others that moved along with it are found too. */
  async function relink(path: string): Promise<void> {
    const isCloud = store.project.layers.some(
      ({ source }) => source.path === path && source.kind === "cloud",
    );
    // A cloud may be a folder of tiles.
    const mode = isCloud && !EXTENSIONS.cloud.includes(extensionOf(path)) ? "folder" : "file";
    const [found] = await chooseFiles({ title: `Where is ${baseName(path)} now?`, mode });
    if (!found) return;
    const { entries } = await api.host.listFolder({
      path: mode === "folder" ? `${found}/..` : found,
    });
    const neighbours = health.value.missing.flatMap((other): Moves => {
      const entry =
        folderOf(other) === folderOf(path) && entries.find(({ name }) => name === baseName(other));
      return entry ? [[other, entry.path]] : [];
    });
    const moved = withMovedFiles(store.project, [[path, found], ...neighbours]);
    store.edit("Relink", () => moved);
  }

  watchDebounced(() => store.project, check, { debounce: 150 });
  useEventListener(window, "focus", check);
  useIntervalFn(() => document.hidden || void check(), CHECK_INTERVAL_MS);

  return {
    health,
    check,
    relink,
    isMissing: (path: string) => health.value.missing.includes(path),
    isStale: (runId: string | undefined) =>
      runId !== undefined && health.value.stale.includes(runId),
  };
});
