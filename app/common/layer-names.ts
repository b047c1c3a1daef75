// The engine calls data by its file. For a result, such as surface.tif, the user knows only the layer.
import { isSamePath } from "./paths.ts";
import type { Json } from "../contract/data.ts";
import type { Layer, Run } from "../contract/project.ts";
import type { ToolSpec } from "../contract/tool.ts";
import { withLabels } from "./describe.ts";
import { mapTexts } from "./json.ts";

/** A file's name, perhaps after that of its folder, or else the user's own text in quotes. */
const FILE_NAME = /"[^"]*"|[\p{L}\d_./\\-]+\.[a-z]\w*/gu;

/**
 * Puts a layer's name in place of the name of a file that Thalweg wrote. The user's own files keep
 * their names, and so does one that could be any of several.
 * @param about holds the paths of the files that the text may speak of, such as a tool's parameters
 */
export function withLayerNames(text: string, layers: Layer[], about: Json): string {
  const paths = new Set<string>();
  mapTexts(about, (path) => (paths.add(path), path));
  return text.replace(FILE_NAME, (name) => {
    const files = [...paths].filter((path) => path.replaceAll("\\", "/").endsWith(`/${name}`));
    const layer =
      files.length === 1 && layers.find(({ source }) => isSamePath(source.path, files[0]));
    return layer && (layer.origin || layer.drawn) ? `“${layer.name}”` : name;
  });
}

/** A run as the window and the report show it: with labels for ids, and layers for files. */
export function runInWords(run: Run, layers: Layer[], tools: ToolSpec[]): Run {
  const { workflow } = run;
  const tool = workflow ? { params: {}, workflow } : tools.find(({ id }) => id === run.tool);
  const paths = run.inputs.map(({ path }) => path);
  const named = (text: string) => withLayerNames(text, layers, paths);
  const worded = (text: string) => named(withLabels(text, tool, tools));
  return {
    ...run,
    warnings: run.warnings.map(worded),
    notes: run.notes.map(worded),
    figures: mapTexts(run.figures, named),
    charts: mapTexts(run.charts, named),
  };
}
