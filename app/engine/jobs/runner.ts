// Runs each job in a process of its own, so that a crash costs one run and cancelling is a kill.
import fs from "node:fs";
import path from "node:path";
import { Cancelled, fromFailure, Refusal } from "../../common/errors.ts";
import { mapTexts } from "../../common/json.ts";
import { movedPath, type Moves } from "../../common/paths.ts";
import type { ToolCall } from "../../contract/tool.ts";
import { removeFolder } from "../../project/temporary-folders.ts";
import type { Share } from "../../sdk/tool.ts";
import { manifest, startEngineProcess, type EngineProcess } from "../installation.ts";
import { explainSystemError } from "../system-errors.ts";
import type { Execution } from "./execute.ts";
import type { JobMessage, JobOrder } from "./messages.ts";
import { holdsFinishedPieces, StoppedAtPieces, type PieceTask } from "./pieces.ts";
import { hasClaimedPieces, releasePieces, Staging } from "./staging.ts";

export interface JobOptions {
  /** The folder for the outputs. It is made if need be. */
  out: string;
  /** Replace files of the same names in that folder. */
  overwrite?: boolean;
  /** Keep an interrupted run's finished pieces in a hidden folder beside `out`, and use them again. */
  resume?: boolean;
  /** What relative paths in the parameters start from. By default the working folder. */
  cwd?: string;
  signal?: AbortSignal;
  /** Called at most ten times a second. */
  onProgress?(fraction: number, message: string): void;
}

/** For a job that starts other jobs. */
export interface Onward {
  /** Where it takes the outputs on to, from `out`. Relative paths in them start from there. */
  destination?: string;
  /** Where it takes the outputs of other jobs, which this one reads. */
  moves?: Moves;
  share?: Share;
}

/** Where a run that can be resumed keeps its pieces, if that place can be written to. */
function piecesFolderOf(out: string): string | undefined {
  try {
    if (fs.existsSync(path.dirname(out))) fs.accessSync(path.dirname(out), fs.constants.W_OK);
    return path.join(path.dirname(out), `.${path.basename(out)}.pieces`);
  } catch {
    return undefined;
  }
}

export class JobRunner {
  private spare?: EngineProcess;
  private readonly running = new Set<EngineProcess>();
  private keepsWarm = false;

  /** Starts the next job's process now, so that it boots while the caller does other things. */
  prepare(): void {
    if (this.spare?.child.connected) return;
    this.spare = startEngineProcess("job", this.keepsWarm ? ["--warm"] : []);
  }

  /** From now on there is always a process waiting, with GDAL loaded. */
  keepWarm(): void {
    this.keepsWarm = true;
    this.prepare();
  }

  /** With a `task` that asks for less than the whole run, it rejects with `StoppedAtPieces`. */
  async run(
    { tool, params, declared, workflow }: ToolCall,
    options: JobOptions & Onward,
    task?: PieceTask,
  ): Promise<Execution> {
    const { overwrite, resume, cwd = process.cwd() } = options;
    const out = path.resolve(options.out);
    const folder = resume ? piecesFolderOf(out) : undefined;
    const pieces = folder ? { folder, version: manifest().version, task } : undefined;
    let staging: Staging | undefined;
    // A run that did not come to the pieces leaves them alone: they are another run's.
    const ownsPieces = () => folder && staging && hasClaimedPieces(folder, staging.root);
    const dropPieces = () => removeFolder(folder!);
    try {
      staging = new Staging(out);
      const { root, outputs, scratch } = staging;
      const order = {
        tool,
        params,
        declared,
        workflow,
        staging: root,
        out,
        overwrite,
        outputs,
        scratch,
        destination: options.destination ?? out,
        moves: options.moves,
        share: options.share,
        cwd,
        pieces,
      };
      const execution = await this.runInProcess(order, options);
      execution.written = staging.commit({ overwrite, inputs: execution.inputs });
      if (ownsPieces()) dropPieces();
      return mapTexts(execution, (text) => movedPath(text, [[outputs, out]]));
    } catch (error) {
      // Finished pieces outlive a refusal, whose cause may pass, as when a share is not mounted.
      if (error instanceof Refusal && ownsPieces() && !holdsFinishedPieces(folder!)) dropPieces();
      throw explainSystemError(error, out);
    } finally {
      if (ownsPieces()) releasePieces(folder!, staging!.root);
      staging?.dispose();
    }
  }

  private async runInProcess(
    order: JobOrder,
    { signal, onProgress }: JobOptions,
  ): Promise<Execution> {
    if (signal?.aborted) throw new Cancelled();
    this.prepare();
    const job = this.spare!;
    this.spare = undefined;
    this.running.add(job);
    const done = new AbortController();
    try {
      return await new Promise<Execution>((resolve, reject) => {
        signal?.addEventListener("abort", () => reject(new Cancelled()), { signal: done.signal });
        job.child.on("message", (message: JobMessage) => {
          if (message.type === "progress") onProgress?.(message.fraction, message.message);
          else if (message.type === "done") resolve(message.execution);
          else if (message.type === "stopped") reject(new StoppedAtPieces(message.plan));
          else reject(fromFailure(message.failure));
        });
        void job.ended.then((why) =>
          reject(new Error(`The run stopped before its end, and wrote nothing. ${why}`)),
        );
        job.child.send(order, () => {});
      });
    } finally {
      done.abort();
      // Its files must be closed before they are moved or removed.
      job.child.kill("SIGKILL");
      await job.ended;
      this.running.delete(job);
      if (this.keepsWarm) this.prepare();
    }
  }

  dispose(): void {
    this.keepsWarm = false;
    for (const job of [this.spare, ...this.running]) job?.child.kill("SIGKILL");
    this.spare = undefined;
  }
}
