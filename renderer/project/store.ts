// The open project. It is never changed in place, so undo is a list of earlier ones.
import { Immer } from "immer";
import { defineStore } from "pinia";
import { computed, ref, shallowRef, toRaw } from "vue";
import { stem } from "../../app/common/paths.ts";
import { showsContext, emptyProject } from "../../app/common/project-edits.ts";
import type { Layer, Project } from "../../app/contract/project.ts";
import type { OpenProject, ProjectFile } from "../../app/contract/services/host.ts";

const { produce } = new Immer({ autoFreeze: false });
const MAX_UNDO = 200;
const MERGE_WITHIN_MS = 1000;

interface Step {
  label: string;
  project: Project;
}

export const useProject = defineStore("project", () => {
  const file = shallowRef<ProjectFile>({ path: "", draft: true, revision: null, recoveryId: "" });
  const project = shallowRef(emptyProject());
  /** Saved with the project, but moving the map is neither a change nor a step to undo. */
  const view = shallowRef<Project["view"]>(null);
  const camera = shallowRef<Project["camera"]>();
  /** That of the time slider, which is no step to undo either. */
  const time = shallowRef<Project["time"]>();
  const saved = shallowRef<Project | null>(project.value);
  const past = shallowRef<Step[]>([]);
  const future = shallowRef<Step[]>([]);
  /** Goes up when another project is opened, for all that has to start afresh then. */
  const opening = ref(0);
  const selectedId = ref<string>();
  let lastMerge: { key?: string; at: number } = { at: 0 };

  /**
   * Makes one step to undo. The recipe changes the project that it is given, or returns a new one.
   * Quick edits with the same `mergeKey`, such as those of a slider, become one step.
   */
  function edit(
    label: string,
    recipe: (draft: Project) => Project | void,
    mergeKey?: string,
  ): void {
    const before = project.value;
    const after = produce(before, recipe);
    if (after === before) return;
    const merges =
      mergeKey !== undefined &&
      mergeKey === lastMerge.key &&
      Date.now() - lastMerge.at < MERGE_WITHIN_MS;
    lastMerge = { key: mergeKey, at: Date.now() };
    if (!merges) past.value = [...past.value.slice(1 - MAX_UNDO), { label, project: before }];
    future.value = [];
    project.value = after;
  }

  function editLayer(id: string, label: string, changes: Partial<Layer>, mergeKey?: string): void {
    edit(
      label,
      (draft) =>
        void Object.assign(draft.layers.find((layer) => layer.id === id) ?? {}, toRaw(changes)),
      mergeKey,
    );
  }

  function travel(from: typeof past, to: typeof past): void {
    const step = from.value.at(-1);
    if (!step) return;
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, { label: step.label, project: project.value }];
    project.value = step.project;
    lastMerge = { at: 0 };
  }

  /** Takes the place of all that was open, or of the same project after its files have moved. */
  function load(opened: OpenProject, { unsaved = false, same = false } = {}): void {
    file.value = opened.file;
    project.value = opened.project;
    saved.value = unsaved ? null : opened.project;
    past.value = [];
    future.value = [];
    if (same) return;
    view.value = opened.project.view;
    camera.value = opened.project.camera;
    time.value = opened.project.time;
    // What a result lays over itself, such as a mask or the rivers, is not what the user is after.
    const { layers, runs } = opened.project;
    const overlays = runs.flatMap(({ context }) =>
      context.filter(({ place }) => place === "above"),
    );
    const isOverlay = (layer: Layer) => overlays.some((overlay) => showsContext(layer, overlay));
    selectedId.value = (layers.find((layer) => !isOverlay(layer)) ?? layers[0])?.id;
    opening.value++;
  }

  return {
    file,
    project,
    view,
    camera,
    time,
    saved,
    opening,
    selectedId,
    name: computed(() => stem(file.value.path)),
    unsaved: computed(() => project.value !== saved.value),
    selected: computed(() => project.value.layers.find(({ id }) => id === selectedId.value)),
    undoLabel: computed(() => past.value.at(-1)?.label),
    redoLabel: computed(() => future.value.at(-1)?.label),
    /** All that a save needs. */
    snapshot: (): OpenProject => ({
      file: file.value,
      project: { ...project.value, view: view.value, camera: camera.value, time: time.value },
    }),
    edit,
    editLayer,
    undo: () => travel(past, future),
    redo: () => travel(future, past),
    load,
  };
});
