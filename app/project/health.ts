import fs from "node:fs";
import { withDependants } from "../common/project-edits.ts";
import type { Project, Run } from "../contract/project.ts";
import type { ProjectHealth } from "../contract/services/host.ts";
import { fingerprintOf, stampOf } from "./fingerprint.ts";
import { pathsOf } from "./project-file.ts";

/** Finds the files that are gone, and the runs that no longer follow from their inputs. */
export async function healthOf(project: Project): Promise<ProjectHealth> {
  const folders = new Set(project.runs.map((run) => run.folder));
  const missing = new Set(
    [...pathsOf(project)].filter((file) => !folders.has(file) && !fs.existsSync(file)),
  );

  async function isStale(run: Run): Promise<boolean> {
    if (Object.values(run.outputs).some(({ path }) => missing.has(path))) return true;
    for (const { path, fingerprint } of run.inputs) {
      // A missing input is for relinking. The result may well still be right.
      if (!missing.has(path) && (await fingerprintOf(path)) !== fingerprint) return true;
    }
    return false;
  }
  const changed: string[] = [];
  for (const run of project.runs) if (await isStale(run)) changed.push(run.id);

  const stamps: Record<string, string> = {};
  for (const { source } of project.layers) stamps[source.path] ??= await stampOf(source.path);
  return { missing: [...missing], stale: withDependants(project, changed), stamps };
}
