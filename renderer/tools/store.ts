// The tool whose dialog is open, and what each dialog last held.
import { defineStore } from "pinia";
import { markRaw, shallowRef, watch } from "vue";
import { isRequired, type InputSpec, type Params } from "../../app/contract/param-spec.ts";
import type { Moves } from "../../app/contract/paths.ts";
import { isLayerKind } from "../../app/contract/project-edits.ts";
import type { Layer, Project } from "../../app/contract/project.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
import { showError } from "../shell/notices.ts";
import { Form } from "./form.ts";
import { inputOf, suitableLayers, suits, takes } from "./inputs.ts";

function filesOf({ layers, runs }: Project): Map<string, string> {
  const ofRuns = runs.flatMap(({ id, outputs }) =>
    Object.entries(outputs).map(([name, { path }]) => [`${id} ${name}`, path] as const),
  );
  return new Map([...layers.map(({ id, source }) => [id, source.path] as const), ...ofRuns]);
}

function movesBetween(before: Project, after: Project): Moves {
  const now = filesOf(after);
  return [...filesOf(before)].flatMap(([key, path]): Moves => {
    const moved = now.get(key) ?? path;
    return moved === path ? [] : [[path, moved]];
  });
}

/** A raster will do as a cloud, but where it was made from a cloud, that cloud is what is meant. */
function meantFor({ accepts }: InputSpec, selected: Layer, { layers, runs }: Project): Layer {
  if (accepts[0] !== "cloud" || selected.source.kind !== "raster") return selected;
  const inputs = runs.find(({ id }) => id === selected.origin?.run)?.inputs ?? [];
  const isItsCloud = ({ source }: Layer) =>
    source.kind === "cloud" && inputs.some(({ path }) => path === source.path);
  return layers.find(isItsCloud) ?? selected;
}

/**
 * For an input that no layer can be, such as a model's ini or its results: the output of the same
 * name, of the selected layer's run or else of the latest run that has one.
 */
function resultFor(name: string, spec: InputSpec, { runs }: Project, selected?: Layer) {
  const own = runs.filter(({ id }) => id === selected?.origin?.run);
  return [...own, ...runs.toReversed()]
    .map(({ outputs }) => outputs[name])
    .find((output) => output && !isLayerKind(output.kind) && takes(spec, output))?.path;
}

export const useToolDialog = defineStore("toolDialog", () => {
  const store = useProject();
  const forms = new Map<string, Form>();
  const form = shallowRef<Form>();

  /** A dialog that has not been open yet starts from the tool's last run in this project. */
  function formOf(id: string): Form | undefined {
    const tool = useApplication().findTool(id);
    if (tool && !forms.has(id)) {
      forms.set(id, markRaw(new Form(tool)));
      forms.get(id)!.load(store.project.runs.findLast((run) => run.tool === id)?.params ?? {});
    }
    return forms.get(id);
  }

  /** The selected layer goes to the first input that takes it, and a sole candidate to an empty one. */
  async function prefill(filling: Form): Promise<void> {
    const { params: specs, id } = filling.tool;
    const names = filling.inputNames.value.filter(
      (name) => filling.shown.value.includes(name) && !specs[name].advanced,
    );
    // An optional input is filled only with shapes of the kind that it asks for. In a dialog of
    // several steps a change could go unseen, so there only what is needed and empty is filled.
    const main = names.filter((name, i) =>
      specs[name].section
        ? isRequired(specs[name]) && filling.values.value[name] === undefined
        : i === 0 ||
          isRequired(specs[name]) ||
          (inputOf(specs[name])?.geometry && !specs[name].editor),
    );
    const isUsed = (path: string) => names.some((name) => filling.pathOf(name) === path);
    const take = (name: string, layer: Layer) =>
      filling.set(
        name,
        specs[name].kind === "list" ? [layer.source.path] : layer.source.path,
        layer,
      );

    // A raster or a layer of points can stand for a cloud, but is not meant to where there is one.
    const hasCloud = store.project.layers.some(({ source }) => source.kind === "cloud");
    const isMeant = (name: string, { source }: Layer) =>
      !hasCloud || source.kind === "cloud" || inputOf(specs[name])!.accepts[0] !== "cloud";

    const { selected } = store;
    const before = filling.values.value;
    const isOwnResult =
      store.project.runs.find((run) => run.id === selected?.origin?.run)?.tool === id;
    if (selected && !isOwnResult && !isUsed(selected.source.path)) {
      for (const name of main) {
        if (!isMeant(name, selected)) continue;
        if (!(await suits(inputOf(specs[name])!, selected.source))) continue;
        const meant = meantFor(inputOf(specs[name])!, selected, store.project);
        if (filling.values.value[name] === before[name]) take(name, meant);
        break;
      }
    }
    // A formula's first input is the selected layer, under the name "a".
    for (const [name, spec] of Object.entries(specs)) {
      const item = spec.kind === "record" && isRequired(spec) && inputOf(spec.value);
      if (item && selected && takes(item, selected.source) && !filling.values.value[name]) {
        filling.set(name, { a: selected.source.path });
      }
    }
    for (const name of main.filter((each) => isRequired(specs[each]))) {
      const meant = store.project.layers.filter((layer) => isMeant(name, layer));
      const [sole, ...others] = await suitableLayers(inputOf(specs[name])!, meant);
      const isFree = sole && others.length === 0 && !isUsed(sole.source.path);
      if (isFree && filling.values.value[name] === undefined) take(name, sole);
    }
    for (const name of main) {
      const spec = specs[name];
      if (spec.kind !== "input" || filling.values.value[name] !== undefined) continue;
      const path = resultFor(name, spec, store.project, selected);
      if (path) filling.set(name, path);
    }
  }

  /**
   * With `params`, the dialog holds those and the defaults. With `exact`, nothing is proposed.
   * With `adds`, it keeps its other values.
   */
  function open(id: string, params?: Params, { exact = false, adds = false } = {}): void {
    const next = formOf(id);
    if (!next) return showError(`This version of Thalweg has no tool "${id}".`);
    if (params) next.load(adds ? { ...next.values.value, ...params } : params, { loose: !exact });
    else void prefill(next);
    form.value = next;
  }

  const close = () => void (form.value = undefined);

  watch(
    () => store.opening,
    () => {
      forms.clear();
      close();
    },
  );

  // Saving under a new name, relinking and recomputing all move files that dialogs may hold.
  watch(
    () => store.project,
    (now, before) => {
      const moves = movesBetween(before, now);
      if (moves.length > 0) forms.forEach((each) => each.followMoves(moves));
    },
  );

  return { form, open, close };
});
