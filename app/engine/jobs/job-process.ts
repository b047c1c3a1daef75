// The entry of a job's process. It runs one tool, reports, and waits to be ended.
import fs from "node:fs";
import path from "node:path";
import { toFailure } from "../../common/errors.ts";
import { gdal } from "../../io/gdal.ts";
import { removeFolder } from "../../project/temporary-folders.ts";
import { loadTool } from "../registry.ts";
import { explainSystemError } from "../system-errors.ts";
import { execute } from "./execute.ts";
import type { JobMessage, JobOrder } from "./messages.ts";
import { StoppedAtPieces } from "./pieces.ts";
import { claimPieces, requireFreeName } from "./staging.ts";

const REPORT_INTERVAL_MS = 100;
const runner = process.ppid;
let staging: string | undefined;

function send(message: JobMessage): void {
  process.send?.(message, undefined, {}, (error) => error && abandon());
}

/** With the runner gone, nobody would move the outputs into place or clear them away. */
function abandon(): never {
  if (staging) removeFolder(staging);
  process.exit(1);
}

let reportedAt = 0;
function onProgress(fraction: number, message: string): void {
  const now = Date.now();
  if (now - reportedAt < REPORT_INTERVAL_MS) return;
  reportedAt = now;
  // A tool that is busy computing never sees the `disconnect` event.
  if (process.ppid !== runner) abandon();
  send({ type: "progress", fraction, message });
}

/**
 * Some of GDAL's drivers pass over a write that failed, and leave a file cut short. A disk that is
 * full when a run ends therefore fails the run, whatever the tool itself reported.
 */
function requireRoom(folder: string): void {
  fs.writeFileSync(path.join(folder, "room"), Buffer.alloc(2 ** 16));
}

process.on("disconnect", abandon);
// Ctrl+C reaches the whole process group. The runner answers it, by ending this process.
process.on("SIGINT", () => {});
process.once("message", async (order: JobOrder) => {
  staging = order.staging;
  process.env.TMPDIR = process.env.TEMP = process.env.TMP = order.scratch;
  if (order.share) {
    process.env.THALWEG_MEMORY_MB = String(order.share.memoryBytes / 2 ** 20);
    process.env.THALWEG_THREADS = String(order.share.threads);
  }
  try {
    const tool = await loadTool(order.tool, order.workflow);
    const { out, overwrite, pieces } = order;
    const running = execute(tool, order.params, {
      ...order,
      onProgress,
      onOutput: (name, inputs) => requireFreeName(out, name, { overwrite, inputs }),
      onPieces() {
        // The tasks on a cluster share the pieces of one run.
        if (pieces && pieces.task?.kind !== "some") claimPieces(pieces.folder, order.staging, out);
      },
    });
    send({ type: "done", execution: await running.finally(() => requireRoom(order.staging)) });
  } catch (error) {
    if (error instanceof StoppedAtPieces) return send({ type: "stopped", plan: error.plan });
    console.error(error);
    send({ type: "failed", failure: toFailure(explainSystemError(error, "the results")) });
  }
});

try {
  if (process.argv.includes("--warm")) gdal();
} catch {
  // A run that needs GDAL will say why it does not load, and other runs can do without.
}
