// All the data that a project knows of, with what its history says about each.
import { asList } from "../../app/common/form-values.ts";
import { inputOf } from "../../app/common/param-rules.ts";
import { baseName, extensionOf } from "../../app/common/paths.ts";
import type { InputSpec, Role } from "../../app/contract/param-spec.ts";
import type { Layer, Project, Run } from "../../app/contract/project.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";
import { guessSource } from "./inputs.ts";

/** A layer, a result that is not on the map, or a file that a run has read. */
export interface Candidate {
  path: string;
  kind: string;
  name: string;
  layer?: Layer;
  /** Where it is known. */
  geometry?: string;
  made?: { run: Run; output: string; role?: Role };
  /** The inputs that it has been given to, each with the kind of data that it is meant for. */
  uses: { run: Run; name: string; label: string; kind: string; role?: Role }[];
}

function kindOfFile(spec: InputSpec, path: string): string {
  if (spec.accepts[0] === "file" && extensionOf(path)) return "file";
  return guessSource(spec, path)?.kind ?? (extensionOf(path) ? "file" : "folder");
}

/** Layers come first, and then the rest from the latest run to the earliest. */
export function listCandidates(
  { layers, runs }: Pick<Project, "layers" | "runs">,
  findTool: (id: string) => ToolSpec | undefined,
): Candidate[] {
  const all: Candidate[] = layers.map((layer) => {
    const { path, kind } = layer.source;
    return { path, kind, name: layer.name, layer, uses: [] };
  });
  const byPath = new Map<string, Candidate[]>();
  for (const each of all) byPath.set(each.path, [...(byPath.get(each.path) ?? []), each]);
  function at(path: string, kind: string, name: string): Candidate[] {
    if (!byPath.has(path)) {
      all.push({ path, kind, name, uses: [] });
      byPath.set(path, all.slice(-1));
    }
    return byPath.get(path)!;
  }

  for (const run of runs.toReversed()) {
    for (const [output, { path, kind, label }] of Object.entries(run.outputs)) {
      const role = findTool(run.tool)?.outputs[output]?.role;
      for (const each of at(path, kind, label)) each.made = { run, output, role };
    }
  }
  for (const run of runs.toReversed()) {
    for (const [name, spec] of Object.entries(findTool(run.tool)?.params ?? {})) {
      const input = inputOf(spec);
      if (!input) continue;
      for (const path of asList(run.params[name]).filter((value) => typeof value === "string")) {
        for (const each of at(path, kindOfFile(input, path), baseName(path))) {
          each.uses.push({
            run,
            name,
            label: spec.label,
            kind: input.accepts[0],
            role: input.role,
          });
        }
      }
    }
  }
  return all;
}
