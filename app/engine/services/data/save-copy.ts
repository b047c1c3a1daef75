import fs from "node:fs";
import path from "node:path";
import { baseName } from "../../../contract/data.ts";
import { Refusal } from "../../../contract/errors.ts";
import { isWithin } from "../../../contract/paths.ts";
import { requirePath } from "../../../io/files.ts";
import { renameWithRetries } from "../../../project/safe-files.ts";

/** What follows a file's stem in the names of the files that accompany it. */
const COMPANION = /^(\.(shx|dbf|cpg|prj|rdc|ref|sgrd|mgrd|tfw|pgw|jgw)|\.\w+\.aux\.xml)$/i;

/** Has `write` fill a folder beside `to`, and then moves what it holds into place. */
export async function writeBeside(to: string, write: (folder: string) => unknown): Promise<void> {
  const staging = fs.mkdtempSync(path.join(path.dirname(to), ".thalweg-saving-"));
  try {
    await write(staging);
    for (const name of fs.readdirSync(staging)) {
      renameWithRetries(path.join(staging, name), path.join(path.dirname(to), name));
    }
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

async function copyFolder(from: string, into: string): Promise<void> {
  const to = path.join(into, baseName(from));
  if (fs.existsSync(to) || isWithin(into, from)) {
    throw new Refusal(`${baseName(into)} already has ${baseName(from)}. Choose another folder.`);
  }
  await writeBeside(to, (staging) =>
    fs.promises.cp(from, path.join(staging, baseName(from)), { recursive: true }),
  );
}

export async function saveCopy({ from, to }: { from: string; to: string }): Promise<void> {
  if (requirePath(from).isDirectory()) return copyFolder(from, to);
  const [old, next] = [path.parse(from), path.parse(to)];
  const endings = fs
    .readdirSync(old.dir)
    .filter((name) => name.startsWith(old.name))
    .map((name) => name.slice(old.name.length))
    .filter((ending) => COMPANION.test(ending));
  await writeBeside(to, async (staging) => {
    await fs.promises.copyFile(from, path.join(staging, next.base));
    for (const ending of endings) {
      const companion = path.join(old.dir, old.name + ending);
      await fs.promises.copyFile(companion, path.join(staging, next.name + ending));
    }
  });
}
