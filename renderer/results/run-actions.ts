// What can be done with a run and its outputs.
import { baseName, extensionOf } from "../../app/common/paths.ts";
import { counted } from "../../app/common/numbers.ts";
import { contextLayer, outputLayer } from "../../app/common/project-edits.ts";
import type { Layer, Run } from "../../app/contract/project.ts";
import type { Output } from "../../app/contract/result.ts";
import { useMap } from "../map/store.ts";
import { api } from "../platform/api.ts";
import { chooseFiles } from "../platform/files.ts";
import { useProject } from "../project/store.ts";
import { ask, showDone, whileBusy } from "../shell/notices.ts";
import { useTables } from "../tables/store.ts";
import { copyCommand } from "../tools/dialog-actions.ts";
import { useToolDialog } from "../tools/store.ts";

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

export const reopen = ({ tool, params }: Run) =>
  useToolDialog().open(tool, params, { exact: true });

/** Its files stay on the disk, for later runs that read them and for Undo. */
async function remove(run: Run): Promise<void> {
  const store = useProject();
  const isOwn = ({ origin }: Layer) => origin?.run === run.id;
  const layers = store.project.layers.filter(isOwn).length;
  const detail = `Its ${counted(layers, "layer")} will be taken off the map too. Undo brings all back.`;
  if (layers > 0 && !(await ask(`Remove the run of ${run.title}?`, detail, ["Remove"]))) return;
  store.edit(`Remove ${run.title}`, (draft) => {
    draft.runs = draft.runs.filter(({ id }) => id !== run.id);
    draft.layers = draft.layers.filter((layer) => !isOwn(layer));
  });
}

export const runActions = (run: Run) => [
  { label: "Copy as a command", run: () => copyCommand(run) },
  { label: "Remove this run", run: () => remove(run) },
];
