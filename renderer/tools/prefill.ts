// What a dialog proposes for its inputs when it opens.
import type { InputSpec } from "../../app/contract/param-spec.ts";
import { isRequired, inputOf } from "../../app/common/param-rules.ts";
import { isLayerKind } from "../../app/common/project-edits.ts";
import type { Layer, Project } from "../../app/contract/project.ts";
import type { Form } from "./form.ts";
import { suitableLayers, suits, takes } from "./inputs.ts";

const isCloud = ({ source }: Layer) => source.kind === "cloud";

/** A raster or a layer of points can stand for a cloud, but is not meant to where there is one. */
function layersMeantFor({ accepts }: InputSpec, { layers }: Project): Layer[] {
  return accepts[0] === "cloud" && layers.some(isCloud) ? layers.filter(isCloud) : layers;
}

/** The selected layer, or if that is not meant for the input, the layer that it was made from. */
function selectedFor(spec: InputSpec, project: Project, selected: Layer): Layer | undefined {
  const meant = layersMeantFor(spec, project);
  const inputs = project.runs.find(({ id }) => id === selected.origin?.run)?.inputs ?? [];
  return (
    meant.find(({ id }) => id === selected.id) ??
    meant.find(({ source }) => inputs.some(({ path }) => path === source.path))
  );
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

/**
 * An optional input is filled only with shapes of the kind that it asks for. In a dialog of several
 * steps a change could go unseen, so there only what is needed and empty is filled.
 */
function inputsToFill(form: Form, shown: string[]): string[] {
  return shown.filter((name, i) => {
    const spec = form.tool.params[name];
    if (spec.section) return isRequired(spec) && form.values.value[name] === undefined;
    return i === 0 || isRequired(spec) || (inputOf(spec)?.geometry && !spec.editor);
  });
}

/** A formula's first input is the selected layer, under the name "a". */
function nameInFormula(form: Form, { source }: Layer): void {
  for (const [name, spec] of Object.entries(form.tool.params)) {
    const item = spec.kind === "record" && isRequired(spec) && inputOf(spec.value);
    if (item && takes(item, source) && !form.values.value[name]) form.set(name, { a: source.path });
  }
}

/**
 * The selected layer goes to the first input that takes it. An input that is still empty gets the
 * only layer that suits it, or else a run's result.
 */
export async function prefill(form: Form, project: Project, selected?: Layer): Promise<void> {
  const { params: specs, id } = form.tool;
  const shown = form.inputNames.value.filter(
    (name) => form.shown.value.includes(name) && !specs[name].advanced,
  );
  const inputs = inputsToFill(form, shown).map((name) => ({ name, spec: inputOf(specs[name])! }));
  const before = form.values.value;
  const isEmpty = (name: string) => form.values.value[name] === undefined;
  const isUsed = ({ source }: Layer) => shown.some((name) => form.pathOf(name) === source.path);
  const take = (name: string, layer: Layer) =>
    form.set(name, specs[name].kind === "list" ? [layer.source.path] : layer.source.path, layer);

  const isOwnResult = project.runs.find((run) => run.id === selected?.origin?.run)?.tool === id;
  for (const { name, spec } of selected && !isOwnResult && !isUsed(selected) ? inputs : []) {
    const layer = selectedFor(spec, project, selected!);
    if (!layer || !(await suits(spec, layer.source))) continue;
    // The user may have been quicker.
    if (form.values.value[name] === before[name]) take(name, layer);
    break;
  }
  if (selected) nameInFormula(form, selected);

  for (const { name, spec } of inputs) {
    const candidates = isRequired(specs[name]) ? layersMeantFor(spec, project) : [];
    const [sole, ...others] = await suitableLayers(spec, candidates);
    if (!isEmpty(name)) continue;
    const result = specs[name].kind === "input" && resultFor(name, spec, project, selected);
    if (sole && others.length === 0 && !isUsed(sole)) take(name, sole);
    else if (result) form.set(name, result);
  }
}
