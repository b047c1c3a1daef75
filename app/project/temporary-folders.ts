// Working folders that are named after their process, so that those of a killed one can be removed.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { isAlive } from "./safe-files.ts";

/** Names the machine too, since a folder on a cluster is shared by several. */
const PREFIX = `.thalweg-staging-${os.hostname().replace(/\W/g, "")}-`;

export const isTemporaryName = (name: string) => name.startsWith(PREFIX);

/** Never throws: work that is done must not fail because a virus scanner holds a leftover open. */
export function removeFolder(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  } catch {
    // A later sweep tries again.
  }
}

/** Removes the temporary folders in `parent` whose processes have ended. */
export function sweepTemporaryFolders(parent: string): void {
  try {
    for (const name of fs.readdirSync(parent)) {
      const owner = isTemporaryName(name) && Number.parseInt(name.slice(PREFIX.length));
      if (owner && !isAlive(owner)) removeFolder(path.join(parent, name));
    }
  } catch {
    // The folder is gone, or may not be listed.
  }
}

export function makeTemporaryFolder(parent: string): string {
  sweepTemporaryFolders(parent);
  return fs.mkdtempSync(path.join(parent, `${PREFIX}${process.pid}-`));
}
