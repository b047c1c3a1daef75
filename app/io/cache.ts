// Facts about large inputs that take a whole reading to learn, and files that are made from others.
// The cache can be deleted at any time.
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import envPaths from "env-paths";

const KEPT_MILLISECONDS = 90 * 24 * 3600 * 1000;
let pruned = false;

/** A copy can be as large as its input, so it goes sooner. */
const FOLDER_KEPT_MILLISECONDS = 7 * 24 * 3600 * 1000;

/** The user's folder for what can be made again, or for what must be kept. */
export function homeFolder(kind: "cache" | "data"): string {
  const { THALWEG_HOME } = process.env;
  if (THALWEG_HOME) return path.resolve(THALWEG_HOME, kind);
  return envPaths(process.platform === "linux" ? "thalweg" : "Thalweg", { suffix: "" })[kind];
}

function stateOf(file: string): unknown[] {
  const { size, mtimeMs, ctimeMs } = fs.statSync(file);
  return [path.resolve(file), size, mtimeMs, ctimeMs];
}

const entryFor = (kind: string, key: unknown) =>
  path.join(
    homeFolder("cache"),
    kind,
    createHash("sha256").update(JSON.stringify(key)).digest("hex"),
  );

function prune(folder: string, keptMilliseconds: number): void {
  for (const other of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
    try {
      if (Date.now() - fs.statSync(other).mtimeMs > keptMilliseconds)
        fs.rmSync(other, { recursive: true });
    } catch {
      // Another process is using or removing it.
    }
  }
}

function store(entry: string, value: unknown): void {
  const folder = path.dirname(entry);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const unfinished = `${entry}.${randomUUID()}`;
  fs.writeFileSync(unfinished, v8.serialize(value));
  fs.renameSync(unfinished, entry);
  if (pruned) return;
  pruned = true;
  prune(folder, KEPT_MILLISECONDS);
}

/** A folder that `fill` makes from these files, and makes again once any of them has changed. `part` tells several apart. */
export function cachedFolder(files: string[], fill: (folder: string) => void, part = ""): string {
  const entry = entryFor("folders", [...files.map(stateOf), part]);
  if (!fs.existsSync(entry)) {
    fs.mkdirSync(path.dirname(entry), { recursive: true, mode: 0o700 });
    prune(path.dirname(entry), FOLDER_KEPT_MILLISECONDS);
    const unfinished = fs.mkdtempSync(`${entry}.`);
    try {
      fill(unfinished);
      fs.renameSync(unfinished, entry);
    } catch (error) {
      fs.rmSync(unfinished, { recursive: true, force: true });
      // Another process may have made it meanwhile.
      if (!fs.existsSync(entry)) throw error;
    }
  }
  fs.utimesSync(entry, new Date(), new Date());
  return entry;
}

/** The answer to a question about a file, worked out again once its size or time has changed. */
export function cachedFact<Fact>(file: string, question: string, workOut: () => Fact): Fact {
  const entry = entryFor("facts", [...stateOf(file), question]);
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
