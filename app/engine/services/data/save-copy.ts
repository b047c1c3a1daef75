import fs from "node:fs";
import path from "node:path";
import { baseName, extensionOf, isWithin } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { companionsOf, mainFilesOf } from "../../../io/system/companions.ts";
import { requirePath } from "../../../io/system/files.ts";
import { renameWithRetries } from "../../../project/safe-files.ts";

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
  const renamed = (companion: string) => next.name + baseName(companion).slice(old.name.length);
  const companions = companionsOf(from);
  // What is left of a file that is replaced, such as its CRS or its overviews, would pass for the copy's.
  const stale = companionsOf(to).filter(
    (file) =>
      !companions.map(renamed).includes(baseName(file)) &&
      mainFilesOf(file).every((main) => extensionOf(main) === extensionOf(to)),
  );
  await writeBeside(to, async (staging) => {
    await fs.promises.copyFile(from, path.join(staging, next.base));
    for (const file of companions)
      await fs.promises.copyFile(file, path.join(staging, renamed(file)));
  });
  for (const file of stale) fs.rmSync(file);
}
