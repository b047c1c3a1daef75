// The entry of a job on a cluster's node: the leading piece, one task of the array, or the merge.
// Slurm starts it in the job's folder.
import { toFailure } from "../../common/errors.ts";
import { StoppedAtPieces, type PieceTask } from "../jobs/pieces.ts";
import { JobRunner } from "../jobs/runner.ts";
import { JobFolder } from "./job-folder.ts";

const name = process.argv[2];
const folder = new JobFolder(process.cwd());
const { request, plan, tasks } = folder.read("order")!;

const task: PieceTask | undefined =
  plan &&
  (name === "merge"
    ? { kind: "merge", key: plan.key }
    : { kind: "some", key: plan.key, indexes: name === "first" ? [0] : tasks[Number(name)] });

// Slurm sends SIGTERM when a job is cancelled or out of time.
const ending = new AbortController();
process.once("SIGTERM", () => ending.abort());

try {
  const options = { ...request, resume: true, signal: ending.signal };
  folder.write("result", await new JobRunner().run(request.call, options, task));
} catch (error) {
  if (!(error instanceof StoppedAtPieces)) {
    console.error(error);
    folder.write(`failure-${name}`, toFailure(error));
    process.exitCode = 1;
  }
}
