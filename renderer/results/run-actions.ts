// What can be done with a run and its outputs.
import { baseName, extensionOf } from "../../app/common/paths.ts";
import { counted, listed } from "../../app/common/numbers.ts";
import {
  contextLayer,
  namedAmong,
  outputLayer,
  removeRuns,
  runName,
} from "../../app/common/project-edits.ts";
import { repeatCall } from "../../app/common/layer-readings.ts";
import { withDependants } from "../../app/common/run-graph.ts";
import type { Layer, Run } from "../../app/contract/project.ts";
import type { Output } from "../../app/contract/result.ts";
import { useMap } from "../map/store.ts";
import { api } from "../platform/api.ts";
import { chooseFiles } from "../platform/files.ts";
import { useHealth } from "../project/health.ts";
import { useProject } from "../project/store.ts";
import { ask, showDone, whileBusy } from "../shell/notices.ts";
import { useTables } from "../tables/store.ts";
import { copyCommand } from "../tools/dialog-actions.ts";
import { useJobs } from "../tools/jobs.ts";
import { useToolDialog } from "../tools/store.ts";
import { useWorkflows } from "../workflows/store.ts";
import { specsOf } from "./run-summary.ts";
import { useResults } from "./store.ts";

export function layerOfOutput(run: Run, output: string): Layer | undefined {
  const { layers } = useProject().project;
  return layers.find(({ origin }) => origin?.run === run.id && origin.output === output);
}

/** Adds the output's layer if need be, and with `raise` makes sure that nothing covers it. */
export function requireLayer(run: Run, output: string, { raise = false } = {}): Layer {
  useProject().edit(`Show ${run.outputs[output].label}`, (draft) => {
    const layer = outputLayer(draft, run, output);
    if (!raise) return;
    layer.visible = true;
    if (!layer.group) draft.layers.unshift(...draft.layers.splice(draft.layers.indexOf(layer), 1));
  });
  return layerOfOutput(run, output)!;
}

export function showOnMap(run: Run, output: string): void {
  const { id } = requireLayer(run, output, { raise: true });
  useProject().selectedId = id;
  useMap().zoomToLayer(id);
}

export function showTable(run: Run, output: string): void {
  useTables().open(requireLayer(run, output).id);
}

export async function saveCopy({ path, kind }: Output): Promise<void> {
  const ending = extensionOf(path);
  const [to] = await chooseFiles(
    kind === "folder" || !ending
      ? { title: `Copy ${baseName(path)} into`, mode: "folder" }
      : { title: "Save a copy", mode: "save", name: baseName(path), extensions: [ending] },
  );
  if (!to) return;
  await whileBusy("Copying…", () => api.data.saveCopy({ from: path, to }));
  showDone(`Saved a copy of ${baseName(path)}.`);
}

export const canCompare = (run: Run) => run.context.some(({ place }) => place === "beside");

/** Two layers `beside` are compared with each other, and a single one with the result. */
export function showSideBySide(run: Run): void {
  const ids: string[] = [];
  useProject().edit("Show side by side", (draft) => {
    for (const context of run.context.filter(({ place }) => place === "beside").slice(0, 2)) {
      const listed = draft.layers.length;
      const layer = contextLayer(draft, context);
      // A comparison shows its layers even if they are off. Afterwards they would hide the result.
      if (draft.layers.length > listed) layer.visible = false;
      // The pair is meant to be read on one scale.
      layer.style = context.style ?? layer.style;
      ids.push(layer.id);
    }
    const mapped = Object.entries(run.outputs).filter(([, { kind }]) =>
      /raster|surface|vector|cloud/.test(kind),
    );
    const [name] = mapped.find(([, { show }]) => show) ?? mapped[0] ?? [];
    if (ids.length < 2 && name) ids.push(outputLayer(draft, run, name).id);
  });
  useMap().sideBySide(ids[0], ids[1] ?? ids[0]);
}

const callOf = (run: Run) => repeatCall(useProject().project.layers, specsOf(run), run);

export function reopen(run: Run): void {
  useWorkflows().bringBack(run);
  useToolDialog().open(run.tool, callOf(run).params, { exact: true });
}

export function renameRun(run: Run, name: string): void {
  const store = useProject();
  const { runs } = store.project;
  const renamed = (each: Run) => (each.id === run.id ? namedAmong(runs, each, name) : each);
  if (name && name !== runName(run))
    store.edit(`Rename ${runName(run)}`, (draft) => void (draft.runs = runs.map(renamed)));
}

const MAX_NAMED = 8;

function dependantsInWords(dependants: Run[]): string {
  const names = dependants.map((each) => `“${runName(each)}”`);
  return `Its result went into ${listed(names, MAX_NAMED)}. What you keep of that is marked as out of date, and cannot be recomputed.`;
}

async function remove(run: Run): Promise<void> {
  const store = useProject();
  const chain = withDependants(store.project, [run.id]);
  const dependants = store.project.runs.filter(({ id }) => id !== run.id && chain.includes(id));
  const layers = store.project.layers.filter(({ origin }) => origin?.run === run.id).length;
  const effects = [
    ...(dependants.length > 0 ? [dependantsInWords(dependants)] : []),
    ...(layers > 0 ? [`Its ${counted(layers, "layer")} will be taken off the map too.`] : []),
  ];
  const answers =
    dependants.length > 0 ? [`Remove all ${chain.length} runs`, "Remove"] : ["Remove"];
  const detail = `${effects.join(" ")} Undo brings all back.`;
  const answer =
    effects.length > 0 ? await ask(`Remove the run “${runName(run)}”?`, detail, answers) : "Remove";
  if (!answer) return;
  const ids = answer === "Remove" ? [run.id] : chain;
  store.edit(`Remove ${runName(run)}`, (draft) => removeRuns(draft, ids));
}

export function runActions(run: Run) {
  const [health, jobs] = [useHealth(), useJobs()];
  const missing = run.inputs.find(({ path }) => health.isMissing(path))?.path;
  const actions = [
    { label: "Rename", run: () => useResults().startRenaming(run.id) },
    health.isStale(run.id) && {
      label: "Recompute this run",
      run: () => jobs.recompute(run.id),
      disabled: jobs.isRecomputing(),
    },
    missing && { label: `Relink ${baseName(missing)}…`, run: () => health.relink(missing) },
    { label: "Save as a workflow…", run: () => useWorkflows().startSaving(run) },
    { label: "Copy as a command", run: () => copyCommand(callOf(run), run.inputs) },
    { label: "Remove this run", run: () => remove(run) },
  ];
  return actions.filter((action) => typeof action === "object");
}
