// Facts about large inputs that take a whole reading to learn. The cache can be deleted at any time.
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import envPaths from "env-paths";

const KEPT_MILLISECONDS = 90 * 24 * 3600 * 1000;
let pruned = false;

function cacheFolder(): string {
  const { THALWEG_HOME } = process.env;
  if (THALWEG_HOME) return path.resolve(THALWEG_HOME, "cache");
  return envPaths(process.platform === "linux" ? "thalweg" : "Thalweg", { suffix: "" }).cache;
}

function store(entry: string, value: unknown): void {
  const folder = path.dirname(entry);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const unfinished = `${entry}.${randomUUID()}`;
  fs.writeFileSync(unfinished, v8.serialize(value));
  fs.renameSync(unfinished, entry);
  if (pruned) return;
  pruned = true;
  for (const other of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
    if (Date.now() - fs.statSync(other).mtimeMs > KEPT_MILLISECONDS) fs.rmSync(other);
  }
}

/** The answer to a question about a file, worked out again once its size or time has changed. */
export function cachedFact<Fact>(file: string, question: string, workOut: () => Fact): Fact {
  const { size, mtimeMs, ctimeMs } = fs.statSync(file);
  const key = JSON.stringify([path.resolve(file), size, mtimeMs, ctimeMs, question]);
  const entry = path.join(cacheFolder(), "facts", createHash("sha256").update(key).digest("hex"));
  try {
    return v8.deserialize(fs.readFileSync(entry)) as Fact;
  } catch {
    // It has not been asked before.
  }
  const fact = workOut();
  try {
    store(entry, fact);
  } catch {
    // A full or read-only home folder costs only time.
  }
  return fact;
}
