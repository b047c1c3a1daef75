// Slurm's own programs, called with no shell.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { Refusal } from "../../common/errors.ts";

/** The states that a job never leaves, from "Job State Codes" in the manual of squeue. */
const FINAL_STATES = new Set([
  "BOOT_FAIL",
  "CANCELLED",
  "COMPLETED",
  "DEADLINE",
  "FAILED",
  "NODE_FAIL",
  "OUT_OF_MEMORY",
  "PREEMPTED",
  "REVOKED",
  "TIMEOUT",
]);

/** Slurm's own default, for a cluster that does not show its configuration. */
const DEFAULT_MAX_ARRAY_SIZE = 1001;

async function slurm(program: string, args: string[], cwd?: string): Promise<string> {
  // The user's defaults for these would change what is printed, or hide our jobs.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)),
  );
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    const { code, stderr } = error as { code?: string; stderr?: string };
    if (code === "ENOENT") {
      throw new Refusal(
        `Slurm's ${program} was not found. Run this on a cluster's login node, or leave out --executor.`,
      );
    }
    throw new Error(stderr?.trim() || `${program} failed.`, { cause: error });
  }
}

/** The most tasks that one array may have. Indexes from 0 must stay below MaxArraySize. */
export async function arrayLimit(): Promise<number> {
  const config = await slurm("scontrol", ["show", "config"]).catch((error: unknown) => {
    if (error instanceof Refusal) throw error;
    return "";
  });
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  if (size === 0)
    throw new Refusal(
      "This cluster has job arrays switched off (MaxArraySize is 0). Ask its administrator.",
    );
  return Math.min(size, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? Infinity));
}

/** Gives the job's id. */
export async function submit(
  folder: string,
  command: string[],
  options: string[],
): Promise<string> {
  try {
    // The answer is "id" or "id;cluster".
    return (await slurm("sbatch", ["--parsable", ...options, ...command], folder))
      .trim()
      .split(";")[0];
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(
      `Slurm did not take the job: ${(error as Error).message}\n` +
        "Check --partition, --time, --memory and --account. If you may queue only so many jobs, lower --max-tasks.",
    );
  }
}

export interface TaskState {
  /** Such as `123_4`. */
  id: string;
  state: string;
  ended: boolean;
}

/** One entry for each task. A job that ended some minutes ago is forgotten, and has none. */
export async function statesOf(jobs: string[]): Promise<TaskState[]> {
  const args = [
    "--noheader",
    "--array",
    "--states=all",
    "--format=%i %T",
    `--jobs=${jobs.join(",")}`,
  ];
  const text = await slurm("squeue", args).catch((error: Error) => {
    if (/Invalid job id/i.test(error.message)) return "";
    throw error;
  });
  return [...text.matchAll(/^(\S+) (\S+)/gm)].map(([, id, state]) => ({
    id,
    state,
    ended: FINAL_STATES.has(state),
  }));
}

export async function cancel(jobs: string[]): Promise<void> {
  await slurm("scancel", ["--quiet", ...jobs]);
}
