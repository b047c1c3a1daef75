// Which data a tool's input can take, and how a layer's reading options reach its parameters.
import { EXTENSIONS, traitsOf, type Source } from "../../app/contract/data.ts";
import { extensionOf, isTableFile } from "../../app/common/paths.ts";
import type { InputSpec, ParamSpecs } from "../../app/contract/param-spec.ts";
import { fillsOf } from "../../app/common/param-rules.ts";
import type { ReadingOption } from "../../app/contract/source.ts";
import { isLayerKind } from "../../app/common/project-edits.ts";

export function extensionsOf({ accepts, extensions }: InputSpec): readonly string[] | undefined {
  if (extensions || accepts.includes("file")) return extensions;
  return [...new Set(accepts.filter(isLayerKind).flatMap((kind) => EXTENSIONS[kind]))];
}

export function takes(spec: InputSpec, { kind, path }: { kind: string; path: string }): boolean {
  const accepts: readonly string[] = spec.accepts;
  if (accepts.includes("table") && traitsOf({ kind }).features && isTableFile(path)) return true;
  if (kind === "file") return extensionsOf(spec)?.includes(extensionOf(path)) ?? true;
  if (accepts.includes("file") && spec.extensions?.includes(extensionOf(path))) return true;
  return accepts.includes(kind);
}

/** What a file from the disk is taken for. Undefined where it is not data that can be described. */
export function guessSource({ accepts }: InputSpec, path: string): Source | undefined {
  const kinds = accepts.filter(isLayerKind);
  const kind = kinds.find((each) => EXTENSIONS[each].includes(extensionOf(path))) ?? kinds[0];
  return kind && { kind, path };
}

const OPTION_WORDS: Partial<Record<ReadingOption, string>> = {
  layer: "choice of layer in the file",
  results: "results files",
  encoding: "text encoding",
  tableOptions: "table options",
};

/** A sentence if a tool would read a layer's file in another way than the map does. */
export function lostOptions(specs: ParamSpecs, name: string, source: Source): string | undefined {
  const passed = fillsOf(specs, name).map(([option]) => option);
  const lost = Object.entries(OPTION_WORDS)
    .filter(([option]) => option in source && !passed.includes(option as ReadingOption))
    .map(([, words]) => words);
  if (lost.length === 0) return undefined;
  return `This tool reads the file as it is, without the layer's ${lost.join(" and ")}.`;
}
