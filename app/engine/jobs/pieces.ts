// Keeps the finished pieces of a long run, so that other machines can share it and a retry resumes.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import { silent, type Feedback } from "../../common/feedback.ts";
import type { Piece, PieceOptions, PieceWork, Share } from "../../sdk/tool.ts";
import { stampOf } from "../../project/fingerprint.ts";
import { renameWithRetries } from "../../project/safe-files.ts";
import { removeFolder } from "../../project/temporary-folders.ts";
import { sideBySide } from "./side-by-side.ts";

/** What a run does at the first pieces that it comes to. By default: those missing, and goes on. */
export type PieceTask =
  /** Only find out which are missing. */
  | { kind: "plan" }
  /** Make these, and stop. `key` is that of the plan. */
  | { kind: "some"; key: string; indexes: number[] }
  /** Go on only if all are there. */
  | { kind: "merge"; key: string };

export interface PiecePlan extends PieceOptions {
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

interface PieceRecord<Summary> {
  summary: Summary;
  warnings: Set<string>;
  /** Of the files that it watches, by path. */
  stamps?: Map<string, string>;
}

function readRecord<Summary>(folder: string, index: number): PieceRecord<Summary> {
  const file = path.join(folder, String(index), RECORD);
  return v8.deserialize(fs.readFileSync(file)) as PieceRecord<Summary>;
}

function readPiece<Summary>(folder: string, index: number, feedback = silent): Piece<Summary> {
  const { summary, warnings } = readRecord<Summary>(folder, index);
  for (const warning of warnings) feedback.warn(warning);
  return { folder: path.join(folder, String(index)), summary };
}

/** Removes the pieces whose watched files have changed, and those that were built on them. */
async function dropOutdated({ folder, firstLeads }: Omit<PiecePlan, "missing">): Promise<void> {
  const outdated = new Set<number>();
  const finished = finishedPieces(folder);
  for (const index of finished) {
    for (const [file, stamp] of readRecord(folder, index).stamps ?? []) {
      if ((await stampOf(file)) !== stamp) outdated.add(index);
    }
  }
  const all = firstLeads && (outdated.has(0) || !finished.has(0));
  for (const index of all ? finished : outdated) {
    // Renamed first, so that a kill leaves no part of a piece under a finished one's name.
    const aside = path.join(folder, `outdated-${randomUUID()}`);
    renameWithRetries(path.join(folder, String(index)), aside);
    removeFolder(aside);
  }
}

/** A piece's folder gets its name only when it is complete. */
async function makePiece<Summary>(
  { folder, firstLeads }: Omit<PiecePlan, "missing">,
  index: number,
  work: PieceWork<Summary>,
  feedback: Feedback,
  share?: Share,
): Promise<void> {
  const unfinished = fs.mkdtempSync(path.join(folder, `unfinished-${index}-`));
  const warnings = new Set<string>();
  const stamps = new Map<string, string>();
  const summary = await work(
    index,
    unfinished,
    { ...feedback, warn: (text) => warnings.add(text) },
    {
      share,
      first: firstLeads && index > 0 ? readPiece(folder, 0) : undefined,
      async watch(file) {
        if (!stamps.has(file)) stamps.set(file, await stampOf(file));
      },
    },
  );
  fs.writeFileSync(path.join(unfinished, RECORD), v8.serialize({ summary, warnings, stamps }));
  const finished = path.join(folder, String(index));
  // A cluster may run a task twice.
  if (!fs.existsSync(finished)) renameWithRetries(unfinished, finished);
}

export async function runPieces<Summary>(
  plan: Omit<PiecePlan, "missing">,
  task: PieceTask | undefined,
  work: PieceWork<Summary>,
  feedback: Feedback,
): Promise<Piece<Summary>[]> {
  const { key, folder, count } = plan;
  if (task && task.kind !== "plan" && task.key !== key) {
    throw new Error("An input has changed since the run was planned. Run the same command again.");
  }
  fs.mkdirSync(folder, { recursive: true });
  // A cluster's tasks share the folder, so none of them removes anything.
  if (task?.kind !== "some") await dropOutdated(plan);
  const all = Array.from({ length: count }, (_, index) => index);
  const finished = finishedPieces(folder);
  const missing = all.filter((index) => !finished.has(index));
  if (task?.kind === "merge" && missing.length > 0) {
    throw new Error(
      `${missing.length} of ${count} pieces are missing. Run the same command again.`,
    );
  }

  const underWay = new Map<number, number>();
  async function make(index: number, share?: Share): Promise<void> {
    const progress: Feedback["progress"] = (fraction, message) => {
      let done = finished.size;
      for (const each of underWay.set(index, fraction).values()) done += each;
      feedback.progress(done / count, message);
    };
    progress(0);
    try {
      await makePiece(plan, index, work, { ...feedback, progress }, share);
      finished.add(index);
    } finally {
      underWay.delete(index);
    }
  }

  const asked = new Set(task?.kind === "plan" ? [] : task?.kind === "some" ? task.indexes : all);
  const wanted = missing.filter((index) => asked.has(index));
  if (plan.firstLeads && wanted[0] === 0) await make(wanted.shift()!);
  // A cluster's task was given the memory and cores for one piece.
  if (plan.sideBySide && !task) await sideBySide(wanted, make);
  else for (const index of wanted) await make(index);
  if (task && task.kind !== "merge") throw new StoppedAtPieces({ ...plan, missing });

  return all.map((index) => readPiece(folder, index, feedback));
}
