// Runs that belong to a project: each gets a folder among its results, and a record.
import path from "node:path";
import { messageOf, Refusal } from "../../common/errors.ts";
import { repeatCall } from "../../common/layer-readings.ts";
import {
  newId,
  replaceRun,
  requireRepeatable,
  runName,
  withRunNames,
} from "../../common/project-edits.ts";
import {
  linkRun,
  sourcesForRepeat,
  withDependants,
  withDependencies,
} from "../../common/run-graph.ts";
import { specOfCall } from "../../common/workflows/spec.ts";
import type { Project, Run } from "../../contract/project.ts";
import type { ToolCall } from "../../contract/tool.ts";
import type { Workflow } from "../../contract/workflow.ts";
import { fingerprintsSince } from "../../project/fingerprint.ts";
import { resultsFolderOf } from "../../project/project-file.ts";
import { findToolSpec, manifest } from "../installation.ts";
import type { Execution } from "./execute.ts";
import type { JobOptions, JobRunner } from "./runner.ts";

type Options = Pick<JobOptions, "signal" | "onProgress">;

/** The tool of a call or a run, which may be a workflow that no catalogue has. */
export const toolOf = (call: Pick<ToolCall, "tool" | "workflow">) => specOfCall(call, findToolSpec);

export const specsOf = (tool: string, workflow?: Workflow) =>
  toolOf({ tool, workflow })?.params ?? {};

/** For a project that has just been read: gives its runs what earlier releases did not record. */
export function withHistory<Opened extends { project: Project }>(opened: Opened): Opened {
  return { ...opened, project: withRunNames(withDependencies(opened.project, specsOf)) };
}

/** The caller, who knows the project, adds the run's dependencies with `linkRun`. */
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
  const execution = await runner.run(call, { ...options, out: folder });
  return runOf(call, execution, { id, folder, started });
}

/** A job that has just ended, as a project's history keeps it. */
export async function runOf(
  call: ToolCall,
  { result, params, inputs }: Execution,
  { id = newId(), folder, started }: { id?: string; folder: string; started: Date },
): Promise<Run> {
  const tool = toolOf(call);
  return {
    ...result,
    id,
    title: tool?.title ?? call.tool,
    ...(tool?.workflow && { workflow: tool.workflow }),
    params,
    seconds: (Date.now() - started.getTime()) / 1000,
    inputs: await fingerprintsSince(inputs, started),
    thalweg: manifest().version,
    startedAt: started.toISOString(),
    folder,
  };
}

/**
 * Makes these runs and all that depend on them again, in order, into new folders. It stops at the
 * first that fails. `onRun` gets each one at once.
 */
export async function replayRuns(
  runner: JobRunner,
  projectPath: string,
  project: Project,
  ids: string[],
  { onRun, onProgress, signal }: Options & { onRun?(run: Run): void },
): Promise<Project> {
  const chain = withDependants(project, ids);
  for (const [index, id] of chain.entries()) {
    const old = project.runs.find((run) => run.id === id)!;
    const [name, specs] = [runName(old), specsOf(old.tool, old.workflow)];
    const report = (fraction: number) => onProgress?.((index + fraction) / chain.length, name);
    report(0);
    try {
      requireRepeatable(project, old);
      const call = repeatCall(project.layers, specs, old);
      const fresh = await runInProject(runner, projectPath, call, { signal, onProgress: report });
      project = replaceRun(project, id, linkRun(sourcesForRepeat(project, old), specs, fresh));
      onRun?.(project.runs.find((run) => run.id === id)!);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal(`${name} (step ${index + 1} of ${chain.length}): ${messageOf(error)}`);
    }
  }
  return project;
}
