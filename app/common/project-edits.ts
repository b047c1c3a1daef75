// Changes to a project that the window, the command line and the samples all make.
import type { Source } from "../contract/data.ts";
import { DATA_KINDS, type DataKind } from "../contract/data.ts";
import { mapTexts } from "./json.ts";
import { isWithin, movedPath, type Moves } from "./paths.ts";
import { PROJECT_VERSION, type Layer, type Project, type Run } from "../contract/project.ts";
import type { ContextLayer } from "../contract/result.ts";

/** Adds a layer on top, or at `index`, under a name that no other layer has. */
export function addLayer(
  project: Project,
  fields: Partial<Layer> & { name: string; source: Source },
  index = 0,
): Layer {
  let name = fields.name;
  const taken = new Set(project.layers.map((layer) => layer.name));
  for (let copy = 2; taken.has(name); copy++) name = `${fields.name} (${copy})`;
  const layer: Layer = { id: newId(), visible: true, opacity: 1, ...fields, name };
  project.layers.splice(index, 0, layer);
  return layer;
}

export function isLayerKind(kind: string): kind is DataKind {
  return (DATA_KINDS as readonly string[]).includes(kind);
}

export function layerFieldsOf(run: Run, output: string) {
  const { label, kind, path, style } = run.outputs[output];
  if (!isLayerKind(kind)) throw new Error(`A ${kind} cannot be a layer.`);
  return { name: label, source: { kind, path }, style, origin: { run: run.id, output } };
}

/** The layer of a run's output, which is added if the project does not have it yet. */
export function outputLayer(project: Project, run: Run, output: string): Layer {
  const existing = project.layers.find(
    ({ origin }) => origin?.run === run.id && origin.output === output,
  );
  if (existing) return existing;
  const { opacity = 1 } = run.outputs[output];
  return addLayer(project, { ...layerFieldsOf(run, output), opacity });
}

/** A raster on top draws only some of its cells. In another style it would hide the result. */
const isOverlay = ({ source, place }: ContextLayer) =>
  place === "above" && source.kind === "raster";

/** One file may hold several layers or worksheets. */
export const isSameData = (a: Source, b: Source) =>
  a.path === b.path &&
  a.kind === b.kind &&
  a.layer === b.layer &&
  a.tableOptions?.sheet === b.tableOptions?.sheet;

/** Whether a layer shows this part of a result's context. */
export function showsContext({ name, source, style }: Layer, context: ContextLayer): boolean {
  const band = context.style?.kind === "raster" ? context.style.band : undefined;
  const isOtherBand = band !== undefined && style?.kind === "raster" && (style.band ?? 1) !== band;
  return (
    isSameData(source, context.source) &&
    !isOtherBand &&
    (!isOverlay(context) || name.startsWith(context.label))
  );
}

/** The layer for a result's context. One that the user already has keeps its style. */
export function contextLayer(project: Project, context: ContextLayer): Layer {
  const { label, source, style } = context;
  const overlays = project.runs.flatMap((run) => run.context.filter(isOverlay));
  const isFree = (layer: Layer) =>
    isOverlay(context) || !overlays.some((overlay) => showsContext(layer, overlay));
  const existing = project.layers.find((layer) => showsContext(layer, context) && isFree(layer));
  if (existing) existing.style ??= style;
  return existing ?? addLayer(project, { name: label, source, style });
}

/** Records a run, and puts its result on top of the map. */
export function addRun(project: Project, run: Run): void {
  project.runs.push(run);
  const context = (place: ContextLayer["place"]) =>
    run.context.filter((each) => each.place === place).map((each) => contextLayer(project, each));
  const shown = Object.keys(run.outputs)
    .filter((name) => run.outputs[name].show && isLayerKind(run.outputs[name].kind))
    .map((name) => outputLayer(project, run, name));

  // Rasters that the result was made from would show through its gaps and be taken for part of it.
  if (shown.some(({ source }) => source.kind === "raster")) {
    for (const layer of project.layers) {
      const isInput = run.inputs.some(({ path }) => path === layer.source.path);
      if (isInput && layer.source.kind === "raster") layer.visible = false;
    }
  }
  // A cloud would do so too, and could not be told from a part of it.
  for (const layer of project.layers) {
    const isInput = run.inputs.some(({ path }) => path === layer.source.path);
    const isCovered = shown.some(({ source }) => ["raster", "cloud"].includes(source.kind));
    if (isInput && isCovered && layer.source.kind === "cloud") layer.visible = false;
  }
  // The same holds for what an earlier run of the tool shows of the same family.
  for (const layer of project.layers) {
    const earlier = project.runs.find(
      ({ id, tool }) => id === layer.origin?.run && tool === run.tool,
    );
    if (earlier?.outputs[layer.origin!.output]?.family) layer.visible = false;
  }
  const stack = [...context("above"), ...shown, ...context("below")];
  for (const layer of stack) layer.visible = true;
  const raised = [...new Set(stack)].filter((layer) => !layer.group);
  project.layers = [...raised, ...project.layers.filter((layer) => !raised.includes(layer))];
}

/** Points everything that refers to a moved file or folder at its new place. */
export function withMovedFiles<T>(value: T, moves: Moves): T {
  return mapTexts(value, (text) => movedPath(text, moves));
}

/** A run that was made again, and takes the place and id of the earlier one. */
export function replaceRun(project: Project, run: Run): Project {
  const old = project.runs.find(({ id }) => id === run.id);
  if (!old) return project;
  const outputMoves: Moves = Object.entries(old.outputs)
    .filter(([name]) => name in run.outputs)
    .map(([name, { path }]) => [path, run.outputs[name].path]);
  const next = withMovedFiles(project, [...outputMoves, [old.folder, run.folder]]);
  next.runs = next.runs.map((each) => (each.id === run.id ? run : each));
  for (const layer of next.layers) {
    // A tool's style may hold figures of the old result, such as class limits. A user's is kept.
    const output = layer.origin?.run === run.id ? layer.origin.output : "";
    const untouched = JSON.stringify(layer.style) === JSON.stringify(old.outputs[output]?.style);
    if (output in run.outputs && untouched) layer.style = run.outputs[output].style;
  }
  return next;
}

export function readsFrom(run: Run, earlier: Run): boolean {
  return run.inputs.some(({ path }) => isWithin(path, earlier.folder));
}

/** The ids of these runs and of all that depend on them, in the order in which they ran. */
export function withDependants(project: Project, ids: Iterable<string>): string[] {
  const seeds = new Set(ids);
  const found: Run[] = [];
  for (const run of project.runs) {
    if (seeds.has(run.id) || found.some((earlier) => readsFrom(run, earlier))) found.push(run);
  }
  return found.map(({ id }) => id);
}

export function emptyProject(): Project {
  return { version: PROJECT_VERSION, crs: null, view: null, layers: [], groups: [], runs: [] };
}

export function newId(): string {
  return crypto.randomUUID().replaceAll("-", "").slice(0, 12);
}
