import fs from "node:fs";
import { changedOptions } from "../common/layer-readings.ts";
import { baseName, filesOfSource, isSamePath } from "../common/paths.ts";
import { runName } from "../common/project-edits.ts";
import { orphanedInput, parentsOf } from "../common/run-graph.ts";
import type { Project, Run } from "../contract/project.ts";
import type { ProjectHealth } from "../contract/services/host.ts";
import { hasFingerprint, stampOf } from "./fingerprint.ts";
import { pathsOf } from "./project-file.ts";

/** Finds the files that are gone, and the runs that no longer follow from their inputs. */
export async function healthOf(project: Project): Promise<ProjectHealth> {
  const folders = new Set(project.runs.map((run) => run.folder));
  const missing = new Set(
    [...pathsOf(project)].filter((file) => !folders.has(file) && !fs.existsSync(file)),
  );
  const nameOf = (path: string) =>
    project.layers.find(({ source }) => isSamePath(source.path, path))?.name ?? baseName(path);
  const reasons: Record<string, string> = {};

  async function whyStale(run: Run): Promise<string | undefined> {
    const orphaned = orphanedInput(project, run);
    if (orphaned) return `The run that made ${nameOf(orphaned.path)} has been removed.`;
    const parent = parentsOf(run).find((id) => id in reasons);
    if (parent) {
      const name = runName(project.runs.find(({ id }) => id === parent)!);
      return `It was made from “${name}”, which is out of date.`;
    }
    const lost = Object.values(run.outputs).find(({ path }) => missing.has(path));
    if (lost) return `Its output ${baseName(lost.path)} is missing.`;
    for (const dependency of run.dependencies ?? []) {
      const { path, origin } = dependency;
      if (origin && !fs.existsSync(path)) return `${nameOf(path)} is no longer among the results.`;
      const changed = Object.keys(changedOptions(project.layers, dependency));
      if (changed.includes("crs")) return `The declared CRS of ${nameOf(path)} has changed.`;
      if (changed.length > 0) return `${nameOf(path)} is now read in another way.`;
    }
    for (const { path, fingerprint } of run.inputs) {
      // A missing input is for relinking. The result may well still be right.
      if (!missing.has(path) && !(await hasFingerprint(path, fingerprint)))
        return `${nameOf(path)} has changed.`;
    }
    return undefined;
  }
  for (const run of project.runs) {
    const reason = await whyStale(run);
    if (reason) reasons[run.id] = reason;
  }

  const stamps: Record<string, string> = {};
  for (const file of project.layers.flatMap(({ source }) => filesOfSource(source))) {
    stamps[file] ??= await stampOf(file);
  }
  const stale = project.runs.map(({ id }) => id).filter((id) => id in reasons);
  return { missing: [...missing], stale, reasons, stamps };
}
