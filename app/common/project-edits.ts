// Changes to a project that the window, the command line and the samples all make.
import type { Source } from "../contract/data.ts";
import { DATA_KINDS, traitsOf, type DataKind } from "../contract/data.ts";
import { styleWithBands } from "./bands.ts";
import { withEditsOf } from "./chart-edits.ts";
import { colourTurn, LAYER_COLOURS } from "./colour-turns.ts";
import { Refusal } from "./errors.ts";
import { mapTexts } from "./json.ts";
import { baseName, isSamePath, isWithin, movedPath, type Moves } from "./paths.ts";
import { orphanedInput } from "./run-graph.ts";
import { eachNames, workflowOfEach } from "./workflows/each-spec.ts";
import { PROJECT_VERSION, type Layer, type Project, type Run } from "../contract/project.ts";
import type { ContextLayer } from "../contract/result.ts";

/** A result in the colour of the layer beneath it could not be seen. */
function idInOtherColour({ layers }: Project): string {
  const shapes = layers.filter(({ source, visible }) => visible && traitsOf(source).features);
  const taken = shapes.slice(0, LAYER_COLOURS - 1).map(({ id }) => colourTurn(id));
  for (;;) {
    const id = newId();
    if (!taken.includes(colourTurn(id))) return id;
  }
}

/** Adds a layer on top, or at `index`, under a name that no other layer has. */
export function addLayer(
  project: Project,
  fields: Partial<Layer> & { name: string; source: Source },
  index = 0,
): Layer {
  let name = fields.name;
  const taken = new Set(project.layers.map((layer) => layer.name));
  for (let copy = 2; taken.has(name); copy++) name = `${fields.name} (${copy})`;
  const layer: Layer = { id: idInOtherColour(project), visible: true, opacity: 1, ...fields, name };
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
  place === "above" && traitsOf(source).covers === "all";

/** One file may hold several layers, worksheets, bands or times. */
export const isSameData = (a: Source, b: Source) =>
  isSamePath(a.path, b.path) &&
  a.kind === b.kind &&
  a.layer === b.layer &&
  a.band === b.band &&
  a.time === b.time &&
  a.tableOptions?.sheet === b.tableOptions?.sheet;

/** Whether a layer shows this part of a result's context. */
export function showsContext({ name, source, style }: Layer, context: ContextLayer): boolean {
  const band = styleWithBands(context.style)?.band;
  const own = styleWithBands(style);
  const isOtherBand = band !== undefined && own !== undefined && (own.band ?? 1) !== band;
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

export const runName = ({ name, title }: Run) => name ?? title;

/** The run under this name, with a number after it if another run has that name. */
export function namedAmong(runs: Run[], run: Run, wanted = runName(run)): Run {
  const taken = new Set(runs.filter(({ id }) => id !== run.id).map(runName));
  let name = wanted;
  for (let copy = 2; taken.has(name); copy++) name = `${wanted} ${copy}`;
  return name === runName(run) ? run : { ...run, name };
}

export function withRunNames(project: Project): Project {
  const runs: Run[] = [];
  for (const run of project.runs) runs.push(namedAmong(runs, run));
  return { ...project, runs };
}

/** Records a run, and leaves the map as it is. */
export function recordRun(project: Project, run: Run): void {
  project.runs.push(namedAmong(project.runs, run));
}

/** Takes runs away with their layers. Their files stay, for runs that read them and for Undo. */
export function removeRuns(project: Project, ids: string[]): void {
  project.runs = project.runs.filter(({ id }) => !ids.includes(id));
  project.layers = project.layers.filter(({ origin }) => !origin || !ids.includes(origin.run));
}

/** Records a run, and puts its result on top of the map. */
export function addRun(project: Project, run: Run): void {
  recordRun(project, run);
  const context = (place: ContextLayer["place"]) =>
    run.context.filter((each) => each.place === place).map((each) => contextLayer(project, each));
  const shown = Object.keys(run.outputs)
    .filter((name) => run.outputs[name].show && isLayerKind(run.outputs[name].kind))
    .map((name) => outputLayer(project, run, name));

  // A raster that the result was made from would show through its gaps and be taken for part of it.
  // A cloud would do so too, and could not be told from a part of it.
  const covering = shown.map(({ source }) => traitsOf(source).covers);
  for (const layer of project.layers) {
    const { covers } = traitsOf(layer.source);
    const isInput = run.inputs.some(({ path }) => isSamePath(path, layer.source.path));
    const isCovered = covers && (covering.includes("all") || covering.includes(covers));
    if (isInput && isCovered) layer.visible = false;
  }
  // A workflow's rows would lend their own colour to the features that have no result.
  if (run.workflow && workflowOfEach(run.tool) && run.outputs.features) {
    const rows = String(run.params[eachNames(run.workflow.inputs).rows]);
    for (const layer of project.layers)
      if (isSamePath(layer.source.path, rows)) layer.visible = false;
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

function filesOf({ layers, runs }: Project): Map<string, string> {
  const ofRuns = runs.flatMap(({ id, outputs, folder }) => [
    ...Object.entries(outputs).map(([name, { path }]) => [`${id} ${name}`, path] as const),
    [id, folder] as const,
  ]);
  // A layer that a run made may be switched to another output, which moves no file.
  const added = layers.filter(({ origin }) => !origin);
  const ofLayers = added.flatMap(({ id, source: { path, results = [] } }) => [
    [id, path] as const,
    // Their number is part of the key, or taking one away would seem to move the next.
    ...results.map((file, i) => [`${id} ${i} of ${results.length}`, file] as const),
  ]);
  return new Map([...ofLayers, ...ofRuns]);
}

/** The layers and results that have other files now, as after an edit, a relink or a recompute. */
export function movesBetween(before: Project, after: Project): Moves {
  const now = filesOf(after);
  return [...filesOf(before)].flatMap(([key, path]): Moves => {
    const moved = now.get(key) ?? path;
    return moved === path ? [] : [[path, moved]];
  });
}

/** From the old file of a removed run, the old answer would come again and pass for a new one. */
export function requireRepeatable(project: Project, run: Run): void {
  const input = orphanedInput(project, run);
  if (!input) return;
  throw new Refusal(
    `The run that made its input ${baseName(input.path)} has been removed. Open its dialog, choose another input and run it, then remove the old run.`,
  );
}

/** A run that was made again takes the place, id, name and chart edits of the earlier one. */
export function replaceRun(project: Project, id: string, fresh: Run): Project {
  const old = project.runs.find((each) => each.id === id);
  if (!old) return project;
  const charts = withEditsOf(old.charts, fresh.charts);
  const steps = fresh.steps?.map((step) => {
    const earlier = old.steps?.find(({ name }) => name === step.name);
    return { ...step, charts: withEditsOf(earlier?.charts ?? [], step.charts) };
  });
  const run = { ...fresh, id, name: old.name, batch: old.batch, charts, ...(steps && { steps }) };
  const outputMoves: Moves = Object.entries(old.outputs)
    .filter(([name]) => name in run.outputs)
    .map(([name, { path }]) => [path, run.outputs[name].path]);
  // The folder of a run from the command line may also hold its inputs, which stay there.
  const staying: Moves = old.inputs
    .filter(({ path }) => !isWithin(old.folder, path))
    .map(({ path }) => [path, path]);
  const next = withMovedFiles(project, [...outputMoves, ...staying, [old.folder, run.folder]]);
  next.runs = next.runs.map((each) => (each.id === run.id ? run : each));
  for (const layer of next.layers) {
    // A tool's style may hold figures of the old result, such as class limits. A user's is kept.
    const output = layer.origin?.run === run.id ? layer.origin.output : "";
    const untouched = JSON.stringify(layer.style) === JSON.stringify(old.outputs[output]?.style);
    if (output in run.outputs && untouched) layer.style = run.outputs[output].style;
  }
  return next;
}

export function emptyProject(): Project {
  return { version: PROJECT_VERSION, crs: null, view: null, layers: [], groups: [], runs: [] };
}

export function newId(): string {
  return crypto.randomUUID().replaceAll("-", "").slice(0, 12);
}
