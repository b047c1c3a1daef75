// Watches the project's files for ones that have gone or changed.
import { useEventListener, useIntervalFn, watchDebounced } from "@vueuse/core";
import { defineStore } from "pinia";
import { shallowRef } from "vue";
import { messageOf, Refusal } from "../../app/common/errors.ts";
import { EXTENSIONS, traitsOf } from "../../app/contract/data.ts";
import { baseName, extensionOf, filesOfSource } from "../../app/common/paths.ts";
import { withMovedFiles } from "../../app/common/project-edits.ts";
import type { ProjectHealth } from "../../app/contract/services/host.ts";
import { api } from "../platform/api.ts";
import { chooseFiles } from "../platform/files.ts";
import { useProject } from "./store.ts";

const CHECK_INTERVAL_MS = 4000;

export const useHealth = defineStore("health", () => {
  const store = useProject();
  const health = shallowRef<ProjectHealth>({ missing: [], stale: [], reasons: {}, stamps: {} });
  let checking = Promise.resolve();
  let waiting = false;

  /** The charts are most of a project's size, and have no bearing on its files. */
  function withoutCharts() {
    const runs = store.project.runs.map((run) => ({ ...run, charts: [], values: {}, figures: [] }));
    return { ...store.project, runs };
  }

  async function checkNow(): Promise<void> {
    waiting = false;
    const found = await api.host.health({ project: withoutCharts() });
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
    const source = store.project.layers.find((layer) =>
      filesOfSource(layer.source).includes(path),
    )?.source;
    // A cloud may be a folder of tiles, and a run may have read a folder of results.
    const ending = extensionOf(path);
    const isFolder = source
      ? traitsOf(source).inFolders && !EXTENSIONS[source.kind].includes(ending)
      : !ending;
    const [found] = await chooseFiles({
      title: `Where is ${baseName(path)} now?`,
      mode: isFolder ? "folder" : "file",
      extensions:
        source && !isFolder ? [...new Set([...EXTENSIONS[source.kind], ending])] : undefined,
    });
    if (!found) return;
    const moves = await api.host.findMoved({ project: withoutCharts(), from: path, to: found });
    const now = source && withMovedFiles(source, moves);
    const isThere = (file: string) => !health.value.missing.includes(file);
    if (now && !isFolder && (path === source.path || isThere(now.path))) {
      const reader = traitsOf(source).slow ? api.scene : api.map;
      // Other files of the layer may still be missing.
      const results = now.results?.filter(isThere);
      await reader.describe({ source: { ...now, results } }).catch((error: unknown) => {
        throw new Refusal(
          `${baseName(found)} cannot take the place of ${baseName(path)}, which is ${path === source.path ? "" : "part of "}a ${source.kind} layer. ${messageOf(error)}`,
        );
      });
    }
    const moved = withMovedFiles(store.project, moves);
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
    whyStale: (runId: string): string | undefined => health.value.reasons[runId],
    isStale: (runId: string | undefined) =>
      runId !== undefined && health.value.stale.includes(runId),
  };
});
