// Keeps the finished pieces of a long run, so that other machines can share it and a retry resumes.
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import { step, type Feedback } from "../../common/feedback.ts";
import type { Piece, PieceWork } from "../../sdk/tool.ts";
import { renameWithRetries } from "../../project/safe-files.ts";

/** What a run does at the first pieces that it comes to. By default: those missing, and goes on. */
export type PieceTask =
  /** Only find out which are missing. */
  | { kind: "plan" }
  /** Make these, and stop. `key` is that of the plan. */
  | { kind: "some"; key: string; indexes: number[] }
  /** Go on only if all are there. */
  | { kind: "merge"; key: string };

export interface PiecePlan {
  /** Stands for the tool, its parameters, the state of its inputs and Thalweg's version. */
  key: string;
  /** Holds a folder for each finished piece, named by its index. */
  folder: string;
  count: number;
  missing: number[];
}

/** Ends a run that was asked for no more than a plan, or for some pieces. */
export class StoppedAtPieces extends Error {
  constructor(readonly plan: PiecePlan) {
    super("The run stopped at its pieces.");
  }
}

const RECORD = ".record";

export function finishedPieces(folder: string): Set<number> {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder) : [];
  return new Set(names.filter((name) => /^\d+$/.test(name)).map(Number));
}

/** Whether a finished piece is kept under any key. */
export function holdsFinishedPieces(folder: string): boolean {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .some((entry) => entry.isDirectory() && finishedPieces(path.join(folder, entry.name)).size > 0);
}

/** A piece's folder gets its name only when it is complete. */
async function makePiece<Summary>(
  folder: string,
  index: number,
  work: PieceWork<Summary>,
  feedback: Feedback,
): Promise<void> {
  const unfinished = fs.mkdtempSync(path.join(folder, `unfinished-${index}-`));
  const warnings = new Set<string>();
  const summary = await work(index, unfinished, {
    ...feedback,
    warn: (text) => warnings.add(text),
  });
  fs.writeFileSync(path.join(unfinished, RECORD), v8.serialize({ summary, warnings }));
  const finished = path.join(folder, String(index));
  // A cluster may run a task twice.
  if (!fs.existsSync(finished)) renameWithRetries(unfinished, finished);
}

export async function runPieces<Summary>(
  { key, folder, count }: Omit<PiecePlan, "missing">,
  task: PieceTask | undefined,
  work: PieceWork<Summary>,
  feedback: Feedback,
): Promise<Piece<Summary>[]> {
  if (task && task.kind !== "plan" && task.key !== key) {
    throw new Error("An input has changed since the run was planned. Run the same command again.");
  }
  fs.mkdirSync(folder, { recursive: true });
  const all = Array.from({ length: count }, (_, index) => index);
  const finished = finishedPieces(folder);
  const missing = all.filter((index) => !finished.has(index));
  if (task?.kind === "merge" && missing.length > 0) {
    throw new Error(
      `${missing.length} of ${count} pieces are missing. Run the same command again.`,
    );
  }

  const asked = new Set(task?.kind === "plan" ? [] : task?.kind === "some" ? task.indexes : all);
  for (const index of missing.filter((each) => asked.has(each))) {
    const done = finished.size;
    await makePiece(folder, index, work, step(feedback, done / count, (done + 1) / count));
    finished.add(index);
  }
  if (task && task.kind !== "merge") throw new StoppedAtPieces({ key, folder, count, missing });

  return all.map((index) => {
    const own = path.join(folder, String(index));
    const record = v8.deserialize(fs.readFileSync(path.join(own, RECORD))) as {
      summary: Summary;
      warnings: Set<string>;
    };
    for (const warning of record.warnings) feedback.warn(warning);
    return { folder: own, summary: record.summary };
  });
}
