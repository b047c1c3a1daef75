// Runs that belong to a project: each gets a folder among its results, and a record.
import path from "node:path";
import { messageOf, Refusal } from "../../common/errors.ts";
import { replaceRun, withDependants, newId } from "../../common/project-edits.ts";
import type { Project, Run } from "../../contract/project.ts";
import type { ToolCall } from "../../contract/tool.ts";
import { fingerprintsSince } from "../../project/fingerprint.ts";
import { resultsFolderOf } from "../../project/project-file.ts";
import { findToolSpec, manifest } from "../installation.ts";
import type { JobOptions, JobRunner } from "./runner.ts";

type Options = Pick<JobOptions, "signal" | "onProgress">;

export async function runInProject(
  runner: JobRunner,
  projectPath: string,
  call: ToolCall,
  options: Options = {},
): Promise<Run> {
  const id = newId();
  const started = new Date();
  const name = `${call.tool.replace(/\W/g, "-")}-${id.slice(0, 8)}`;
  const folder = path.join(resultsFolderOf(projectPath), name);
  const { result, params, inputs } = await runner.run(call, { ...options, out: folder });
  return {
    ...result,
    id,
    title: findToolSpec(call.tool)?.title ?? call.tool,
    params,
    seconds: (Date.now() - started.getTime()) / 1000,
    inputs: await fingerprintsSince(inputs, started),
    thalweg: manifest().version,
    startedAt: started.toISOString(),
    folder,
  };
}

/**
 * Makes these runs and all that depend on them again, in order, into new folders. `onRun` gets
 * each one at once, so that a failure further down the chain loses none of them.
 */
export async function recompute(
  runner: JobRunner,
  projectPath: string,
  project: Project,
  ids: string[],
  { onRun, onProgress, signal }: Options & { onRun?(run: Run, project: Project): void },
): Promise<Project> {
  const chain = withDependants(project, ids);
  for (const [index, id] of chain.entries()) {
    const old = project.runs.find((run) => run.id === id)!;
    const report = (fraction: number) => onProgress?.((index + fraction) / chain.length, old.title);
    report(0);
    try {
      const fresh = await runInProject(runner, projectPath, old, { signal, onProgress: report });
      const run = { ...fresh, id, batch: old.batch };
      project = replaceRun(project, run);
      onRun?.(run, project);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal(`${old.title} (step ${index + 1} of ${chain.length}): ${messageOf(error)}`);
    }
  }
  return project;
}
