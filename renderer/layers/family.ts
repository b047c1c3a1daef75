// Outputs of one run that a layer can show in turn, such as the statistics of a roughness map.
import { layerFieldsOf } from "../../app/common/project-edits.ts";
import type { Layer } from "../../app/contract/project.ts";
import { useProject } from "../project/store.ts";

/** What the layer would be with each output of its family. Empty if there is no choice. */
export function familyOf({ origin }: Layer) {
  const run = useProject().project.runs.find(({ id }) => id === origin?.run);
  const family = run?.outputs[origin!.output]?.family;
  if (!run || !family) return [];
  const names = Object.keys(run.outputs).filter((name) => run.outputs[name].family === family);
  return names.length > 1 ? names.map((name) => layerFieldsOf(run, name)) : [];
}

/** The layer keeps its place and opacity. If another has that output, the two change roles. */
export function switchOutput(layer: Layer, output: string): void {
  const wanted = familyOf(layer).find(({ origin }) => origin.output === output)!;
  useProject().edit(`Show ${wanted.name}`, ({ layers }) => {
    const roleOf = ({ name, source, style, origin }: Layer) => ({ name, source, style, origin });
    const own = layers.find(({ id }) => id === layer.id)!;
    const other = layers.find(
      ({ origin }) => origin?.run === wanted.origin.run && origin.output === output,
    );
    const role = other ? roleOf(other) : wanted;
    if (other) Object.assign(other, roleOf(own));
    Object.assign(own, role);
  });
}
