// Finding the files of a model that may have come from another computer.
import fs from "node:fs";
import path from "node:path";
import { baseName, extensionOf } from "../../../common/paths.ts";
import { withExtension } from "../../../io/system/files.ts";

/** Idrisi and SAGA grids may be named by their headers. */
const CELLS_OF_HEADER = new Map([
  ["rdc", "rst"],
  ["sgrd", "sdat"],
]);

/** Any text may come here, also one that the system rejects as a path. */
function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
}

export const withSlashes = (name: string) => name.replaceAll("\\", "/");

/** The path with its links resolved, as far as it exists. */
function realPath(file: string): string {
  if (statOf(file)) return fs.realpathSync(file);
  const parent = path.dirname(file);
  return parent === file ? file : path.join(realPath(parent), path.basename(file));
}

/** `..` may be meant from where a linked folder appears, or from where it really is. */
function readingsOf(folder: string, name: string): string[] {
  return [folder, realPath(folder)].map((start) => path.resolve(start, withSlashes(name)));
}

export function findFolder(from: string, name: string): string | undefined {
  return readingsOf(from, name).find((folder) => statOf(folder)?.isDirectory());
}

/** The file of this name in a folder, in any letter case. */
export function findInFolder(folder: string, name: string): string | undefined {
  const folded = (text: string) => text.normalize().toLowerCase();
  const exact = path.join(folder, name);
  if (statOf(exact)?.isFile()) return exact;
  const names = statOf(folder)?.isDirectory() ? fs.readdirSync(folder).sort() : [];
  const match = names.find((each) => folded(each) === folded(name));
  return match && path.join(folder, match);
}

/** As it is written, from each of `inputFolders`; or else by its last part, there or in `iniFolder`. */
export function findFile(name: string, inputFolders: string[], iniFolder: string) {
  const cells = CELLS_OF_HEADER.get(extensionOf(name));
  const wanted = cells ? withExtension(name, cells) : name;
  const asWritten = inputFolders.flatMap((folder) => readingsOf(folder, wanted));
  return (
    asWritten.find((file) => statOf(file)?.isFile()) ??
    [...inputFolders, iniFolder]
      .map((folder) => findInFolder(folder, baseName(wanted)))
      .find((file) => file !== undefined)
  );
}

/** With forward slashes. It is absolute only where `to` is on another drive. */
export function relativePath(fromFolder: string, to: string): string {
  const target = statOf(to)?.isDirectory()
    ? realPath(to)
    : path.join(realPath(path.dirname(to)), path.basename(to));
  return withSlashes(path.relative(realPath(fromFolder), target)) || ".";
}
