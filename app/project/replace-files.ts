// Puts several new files in the place of old ones: all of them, or none.
import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../common/errors.ts";
import { isWithin, type Moves } from "../common/paths.ts";
import { renameWithRetries } from "./safe-files.ts";
import { makeTemporaryFolder, removeFolder } from "./temporary-folders.ts";

const entryAt = (file: string) => fs.lstatSync(file, { throwIfNoEntry: false });

/** Whether writing `target` would destroy `input`, however the two paths are spelt. */
export function replaces(target: string, input: string): boolean {
  if (!fs.existsSync(target) || !fs.existsSync(input)) return false;
  // Only the native call settles letter case, short names and mapped drives, as well as links.
  return isWithin(fs.realpathSync.native(input), fs.realpathSync.native(target));
}

/**
 * Moves all that `from` holds into `into`, on the same disk, and removes the `obsolete` files there.
 * The old files are moved aside first, which finds a locked one before any new file appears.
 */
export function replaceFiles(from: string, into: string, obsolete: string[] = []): void {
  const arrivals: Moves = fs
    .readdirSync(from)
    .map((name) => [path.join(from, name), path.join(into, name)]);
  const old = [...arrivals.map(([, to]) => to), ...obsolete].filter(entryAt);
  const isOneFile = (file: string) => !entryAt(file)?.isDirectory();
  if (arrivals.length === 1 && obsolete.length === 0 && arrivals[0].every(isOneFile)) {
    return renameWithRetries(...arrivals[0]);
  }

  // No sweep removes this folder, so the old files outlast a crash between two renames.
  const aside = fs.mkdtempSync(path.join(into, "replaced-by-thalweg-"));
  const done: Moves = [];
  const move = (source: string, target: string) => {
    renameWithRetries(source, target);
    done.unshift([source, target]);
  };
  try {
    // Where letter case is ignored, two of the names may be one file.
    for (const file of old) if (entryAt(file)) move(file, path.join(aside, path.basename(file)));
    for (const arrival of arrivals) move(...arrival);
  } catch (error) {
    try {
      for (const [source, target] of done) renameWithRetries(target, source);
    } catch {
      throw new Error(`${messageOf(error)} The earlier files are kept in ${aside}.`);
    }
    removeFolder(aside);
    throw error;
  }
  removeFolder(aside);
}

/** Has `write` fill a folder beside `to`, and then moves what it holds into place. */
export async function writeBeside(
  to: string,
  write: (folder: string) => unknown,
  obsolete: string[] = [],
): Promise<void> {
  const staging = makeTemporaryFolder(path.dirname(to));
  try {
    await write(staging);
    replaceFiles(staging, path.dirname(to), obsolete);
  } finally {
    removeFolder(staging);
  }
}
