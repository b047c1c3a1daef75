import fs from "node:fs";
import path from "node:path";
import { baseName, extensionOf, isWithin } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { companionsOf, mainFilesOf } from "../../../io/system/companions.ts";
import { requirePath } from "../../../io/system/files.ts";
import { writeBeside } from "../../../project/replace-files.ts";

async function copyFolder(from: string, into: string): Promise<void> {
  const to = path.join(into, baseName(from));
  if (fs.existsSync(to) || isWithin(fs.realpathSync.native(into), fs.realpathSync.native(from))) {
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
  const copy = async (staging: string) => {
    await fs.promises.copyFile(from, path.join(staging, next.base));
    for (const file of companions)
      await fs.promises.copyFile(file, path.join(staging, renamed(file)));
  };
  await writeBeside(to, copy, stale);
}
