// Files that are no layers, but the input of a tool, such as a model's settings.
import { extensionOf } from "../../app/common/paths.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";

export function importedExtensions({ imports, params }: ToolSpec): readonly string[] {
  const spec = imports?.kind === "file" ? params[imports.input] : undefined;
  return (spec?.kind === "input" && spec.extensions) || [];
}

export const importerFor = (tools: ToolSpec[], path: string) =>
  tools.find((tool) => importedExtensions(tool).includes(extensionOf(path)));
