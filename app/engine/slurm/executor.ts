// Runs a tool's pieces as a Slurm job array, with a merge job that depends on it.
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { Cancelled, fromFailure, Refusal } from "../../common/errors.ts";
import { toJson } from "../../common/json.ts";
import type { ToolCall } from "../../contract/tool.ts";
import type { Execution } from "../jobs/execute.ts";
import { finishedPieces, StoppedAtPieces, type PiecePlan } from "../jobs/pieces.ts";
import type { JobOptions, JobRunner } from "../jobs/runner.ts";
import { arrayLimit, cancel, statesOf, submit, type TaskState } from "./commands.ts";
import { JobFolder, type ClusterRequest } from "./job-folder.ts";

/** Each is passed on to sbatch as it is. */
export interface SlurmOptions {
  partition?: string;
  time?: string;
  memory?: string;
  account?: string;
  cpus?: string;
  /** The most tasks in the array. With more pieces than that, a task does several. */
  maxTasks?: number;
}

/** Asking often would load the controller, so the pauses grow. */
const PAUSE_MS = { first: 1000, longest: 20_000 };
const MAX_FAILED_QUERIES = 10;

function sbatchOptions({ partition, time, memory, account, cpus }: SlurmOptions): string[] {
  const given = Object.entries({ partition, time, mem: memory, account, "cpus-per-task": cpus });
  return [
    "--ntasks=1",
    "--output=/dev/null",
    ...given.flatMap(([name, value]) => (value ? [`--${name}=${value}`] : [])),
  ];
}

/** Deals the pieces out in turn, so that neighbours of like size do not all fall to one task. */
function dealOut(pieces: number[], taskLimit: number): number[][] {
  const tasks = Array.from({ length: Math.min(pieces.length, taskLimit) }, (): number[] => []);
  pieces.forEach((piece, i) => tasks[i % tasks.length].push(piece));
  return tasks;
}

async function submitJobs(
  folder: JobFolder,
  request: ClusterRequest,
  plan: PiecePlan | undefined,
  slurm: SlurmOptions,
): Promise<void> {
  const missing = plan?.missing ?? [];
  const leads = plan?.firstLeads && missing[0] === 0;
  const tasks = dealOut(
    leads ? missing.slice(1) : missing,
    Math.min(await arrayLimit(), slurm.maxTasks ?? Infinity),
  );
  const script = folder.prepare({ request, plan, tasks });
  const jobs: string[] = [];
  async function submitNext(command: string[], ...options: string[]): Promise<void> {
    // Without the second flag, a job would wait in the queue for ever after a failure before it.
    const after =
      jobs.length > 0
        ? [`--dependency=afterok:${jobs.join(":")}`, "--kill-on-invalid-dep=yes"]
        : [];
    jobs.push(await submit(folder.path, command, [...sbatchOptions(slurm), ...options, ...after]));
  }
  try {
    if (leads) await submitNext([script, "first"], "--job-name=thalweg-first");
    if (tasks.length > 0)
      await submitNext([script], "--job-name=thalweg", `--array=0-${tasks.length - 1}`);
    await submitNext([script, "merge"], "--job-name=thalweg-merge");
    folder.write("jobs", jobs);
  } catch (error) {
    if (jobs.length > 0) await cancel(jobs);
    folder.remove();
    throw error;
  }
}

function piecesDone(plan: PiecePlan | undefined): string {
  return plan
    ? `${finishedPieces(plan.folder).size} of ${plan.count} pieces are done`
    : "The run is one job";
}

async function waitForJobs(
  folder: JobFolder,
  { signal, onProgress }: JobOptions,
): Promise<TaskState[]> {
  const [jobs, { plan }] = [folder.read("jobs")!, folder.read("order")!];
  let failedQueries = 0;
  for (let pause = PAUSE_MS.first; ; pause = Math.min(1.1 * pause, PAUSE_MS.longest)) {
    if (signal?.aborted) {
      await cancel(jobs);
      throw new Cancelled();
    }
    try {
      const tasks = await statesOf(jobs);
      if (tasks.every(({ ended }) => ended)) return tasks;
      const running = tasks.filter(({ state }) => state === "RUNNING").length;
      const share = plan ? finishedPieces(plan.folder).size / (plan.count + 1) : 0;
      onProgress?.(
        share,
        `${piecesDone(plan)}; ${running} running (Slurm jobs ${jobs.join(", ")})`,
      );
      failedQueries = 0;
    } catch (error) {
      // A busy controller sometimes does not answer.
      if (++failedQueries >= MAX_FAILED_QUERIES) throw error;
    }
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
}

function explainFailure(folder: JobFolder, tasks: TaskState[]): Error {
  const failures = folder.failures();
  const refusal = failures.find(({ kind }) => kind === "refused");
  if (refusal) return fromFailure(refusal);
  const failed = tasks
    .filter(({ state }) => state !== "COMPLETED")
    .map(({ id, state }) => `${id} ${state}`);
  return new Error(
    [
      `The run on Slurm did not finish${failed.length > 0 ? ` (${failed.slice(0, 5).join(", ")})` : ""}.`,
      failures.find(({ kind }) => kind === "failed")?.message,
      `${piecesDone(folder.read("order")?.plan)}. Run the same command again to do the rest,`,
      `with more --time or --memory if those ran out. The logs are in ${folder.path}.`,
    ]
      .filter(Boolean)
      .join(" "),
  );
}

/**
 * Plans here, and computes on the cluster, which must see the same files. The jobs outlive this
 * process: the same call made again follows them if they are still queued, and else resumes.
 */
export async function runOnSlurm(
  runner: JobRunner,
  call: ToolCall,
  options: JobOptions & { inPieces: boolean },
  slurm: SlurmOptions,
): Promise<Execution> {
  const out = path.resolve(options.out);
  const request = toJson<ClusterRequest>({
    call,
    cwd: process.cwd(),
    out,
    overwrite: options.overwrite,
  });
  const folder = new JobFolder(path.join(path.dirname(out), `.${path.basename(out)}.slurm`));
  const earlier = folder.read("jobs");
  const queued = earlier !== undefined && (await statesOf(earlier)).some(({ ended }) => !ended);
  const same = isDeepStrictEqual(folder.read("order")?.request, request);
  if (queued && !same) {
    throw new Refusal(
      `Slurm jobs ${earlier.join(", ")} are still writing another run to ${out}. Wait, cancel them, or choose another folder.`,
    );
  }

  if (!queued && !(same && folder.read("result"))) {
    let plan: PiecePlan | undefined;
    try {
      // A run that comes to no pieces, such as one on a single small file, is simply done here.
      if (options.inPieces)
        return await runner.run(call, { ...options, resume: true }, { kind: "plan" });
    } catch (error) {
      if (!(error instanceof StoppedAtPieces)) throw error;
      plan = error.plan;
    }
    await submitJobs(folder, request, plan, slurm);
  }
  const tasks = await waitForJobs(folder, options);
  const result = folder.read("result");
  if (!result) throw explainFailure(folder, tasks);
  folder.remove();
  return result;
}
