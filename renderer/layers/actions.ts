// What can be done to a layer or group, for its menu and the keyboard.
import type { Group, Layer } from "../../app/contract/project.ts";
import type { SourceInfo } from "../../app/contract/services/map.ts";
import type { Style } from "../../app/contract/style.ts";
import { useMap, type DrawnGeometry } from "../map/store.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import { useResults } from "../results/store.ts";
import { useScene } from "../scene/store.ts";
import { useApplication } from "../shell/application.ts";
import { useTables } from "../tables/store.ts";
import { useToolDialog } from "../tools/store.ts";
import { useWorkflows } from "../workflows/store.ts";
import { groupLayer, moveOneStep, remove, ungroup, type Side } from "./arrange.ts";
import type { ShownLayer } from "./shown-layer.ts";
import { useLayers } from "./store.ts";

export interface Action {
  label: string;
  run(): unknown;
  disabled?: boolean;
}

export function editGroup(id: string, label: string, changes: Partial<Group>): void {
  useProject().edit(label, ({ groups }) => {
    Object.assign(groups.find((group) => group.id === id) ?? {}, changes);
  });
}

/** Changes some fields of a layer's style. Those that were left to the defaults stay so. */
export function restyle({ id, layer, info, kind }: ShownLayer, changes: Partial<Style>): void {
  const style = { ...kind.display!.styleOf(layer, info!), ...changes } as Style;
  useProject().editLayer(id, "Change the style", { style }, `${id} ${Object.keys(changes).join()}`);
}

export function step(id: string, side: Side): void {
  useProject().edit("Change the order", (draft) => moveOneStep(draft, id, side));
}

/** Removes a layer or group, and selects the layer that takes its place. */
export function removeFromProject(id: string, name: string): void {
  const store = useProject();
  const place = store.project.layers.findIndex((layer) => layer.id === id || layer.group === id);
  store.edit(`Remove ${name}`, (draft) => remove(draft, id));
  const { layers } = store.project;
  if (!store.selected) store.selectedId = (layers[place] ?? layers.at(-1))?.id;
}

export function openFor(id: string, what: "style" | "properties" | "crs"): void {
  useProject().selectedId = id;
  useLayers().open = what;
}

const arranging = (id: string): Action[] => [
  { label: "Rename", run: () => (useLayers().renaming = id) },
  { label: "Move up", run: () => step(id, "above") },
  { label: "Move down", run: () => step(id, "below") },
];

/** The tools that declare an entry in the menu of such a layer. */
function toolActions(layer: Layer, info: SourceInfo | undefined): Action[] {
  const { kind, path } = layer.source;
  return useApplication().tools.flatMap(({ id, params, layerMenu }) => {
    if (!layerMenu?.kinds.includes(kind)) return [];
    const { label, input, needsCrs } = layerMenu;
    function run(): void {
      const dialog = useToolDialog();
      dialog.open(id, {});
      dialog.form?.set(input, params[input].kind === "list" ? [path] : path, layer);
    }
    return [{ label, run, disabled: needsCrs ? !info?.crs : !info }];
  });
}

/** What needs the file to be read first is disabled till then, so that an open menu does not shift. */
export function layerActions(shown: ShownLayer): Action[] {
  const { id, layer, kind, info, missing, problem } = shown;
  const [store, map] = [useProject(), useMap()];
  const { origin, drawn } = layer;
  const maker = store.project.runs.find((run) => run.id === origin?.run);
  const isPlaced = kind.display && !kind.ownView;
  const hasOneShape = ["point", "line", "polygon"].includes(info?.geometry ?? "");
  const group = () => {
    store.edit("Make a group", (draft) => void (useLayers().renaming = groupLayer(draft, id)));
  };
  const actions = [
    (missing || problem) && { label: "Relink…", run: () => useHealth().relink(shown.fileToRelink) },
    kind.display && { label: "Zoom to", run: () => map.zoomToLayer(id), disabled: !info },
    (kind.cells ?? kind.points ?? kind.features) && {
      label: "Show in 3D",
      run: () => useScene().show(id),
      disabled: !info,
    },
    kind.display && { label: "Style…", run: () => openFor(id, "style"), disabled: !info },
    kind.hasTable && !missing && { label: "Open table", run: () => useTables().open(id) },
    { label: "Properties…", run: () => openFor(id, "properties") },
    origin && { label: "Show the run that made it", run: () => useResults().show(origin.run) },
    maker && { label: "Save as a workflow…", run: () => useWorkflows().startSaving(maker) },
    kind.features && {
      label: drawn ? "Edit the drawing" : "Draw in a copy",
      run: () => map.editLayer(layer, info!.geometry as DrawnGeometry),
      disabled: !info || !(drawn || hasOneShape) || map.drawing !== undefined,
    },
    isPlaced && { label: "Declare CRS…", run: () => openFor(id, "crs") },
    ...toolActions(layer, info),
    ...arranging(id),
    { label: "Put in a new group", run: group },
    { label: "Remove", run: () => removeFromProject(id, layer.name) },
  ];
  return actions.filter((action) => typeof action === "object");
}

export function groupActions({ id, name }: Group): Action[] {
  return [
    ...arranging(id),
    { label: "Ungroup", run: () => useProject().edit("Ungroup", (draft) => ungroup(draft, id)) },
    { label: "Remove with its layers", run: () => removeFromProject(id, name) },
  ];
}
