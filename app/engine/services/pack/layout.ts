// Where each file of a project goes in its zip.
import os from "node:os";
import nodePath from "node:path";
import { isSamePath, isWithin, stem } from "../../../common/paths.ts";
import { PROJECT_ENDING, RESULTS_ENDING } from "../../../project/project-file.ts";
import { legalStem, nameAll, type Named } from "./names.ts";

/** Explorer stops at 260 letters, and the folder that is unpacked into needs the rest. */
export const MAX_PATH_LENGTH = 180;
const MAX_FOLDER_PATH = 110;
const MAX_FOLDER_NAME = 50;
const ROOM_FOR_ENDINGS = 16;
const MIN_STEM = 12;

export interface Contents {
  files: Set<string>;
  /** Those that must exist, even if none of their files is packed. */
  folders: Set<string>;
  /** The folders that are read as a whole, so that nothing may be added to them. */
  wholeFolders: Set<string>;
  /** The folders of the project's runs, drawings and dropped data. */
  results: string[];
  /** Folders below which everything must keep its relative place. */
  trees: string[];
}

export interface Layout {
  /** Of the project's file and report, without their endings. */
  name: string;
  /** The path in the zip of a packed file, or of a folder that leads to one. The top is `.`. */
  placeOf(file: string): string | undefined;
}

interface Entry extends Named {
  children: Entry[];
  /** Of its path in the zip, before any name is numbered. */
  length: number;
  place?: string;
}

function addEntry(parent: Entry, name: string, isFolder = true): Entry {
  const length = parent.length + 1 + Math.min(name.length, MAX_FOLDER_NAME);
  const entry = { name, isFolder, children: [], length };
  parent.children.push(entry);
  return entry;
}

function placeChildren(folder: Entry, reserved?: string[]): void {
  const room = MAX_PATH_LENGTH - folder.place!.length - 1 - ROOM_FOR_ENDINGS;
  const maxLength = ({ isFolder }: Entry) =>
    Math.max(MIN_STEM, isFolder ? Math.min(room, MAX_FOLDER_NAME) : room);
  folder.children.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  for (const [child, name] of nameAll(folder.children, maxLength, reserved)) {
    child.place = nodePath.posix.join(folder.place!, name);
    if (child.isFolder) placeChildren(child);
  }
}

/**
 * Results go to the results folder, and other files in or below the project's folder stay where they
 * are. A folder from elsewhere goes into `inputs`, with all that is packed from below it.
 */
export function layOut(contents: Contents, projectPath: string, path = nodePath): Layout {
  const name = legalStem(stem(projectPath), MAX_FOLDER_NAME);
  const keyOf = (file: string) =>
    path.sep === "\\" ? path.resolve(file).toLowerCase() : path.resolve(file);
  const home = path.dirname(projectPath);
  const wholeFolders = [...contents.wholeFolders];
  const isHomeOnTop =
    !wholeFolders.some((folder) => isWithin(home, folder)) &&
    !contents.trees.some((tree) => isWithin(home, tree) && !isSamePath(home, tree));

  const results = new Set(contents.results.map(keyOf));
  const used = [...[...contents.files].map((file) => path.dirname(file)), ...contents.folders];
  const roots = new Set([...used, ...contents.trees].map(keyOf));
  if (isHomeOnTop) roots.add(keyOf(home));
  const whole = new Set([...wholeFolders.map(keyOf), ...results]);
  function liesBelow(folders: Set<string>, folder: string): boolean {
    const parent = path.dirname(folder);
    return parent !== folder && (folders.has(keyOf(parent)) || liesBelow(folders, parent));
  }

  const start = (place: string): Entry => ({
    name: place,
    isFolder: true,
    children: [],
    length: place.length,
    place,
  });
  const [top, resultsFolder] = [start("."), start(name + RESULTS_ENDING)];
  const inputs = start("inputs");
  const entries = new Map<string, Entry>(isHomeOnTop ? [[keyOf(home), top]] : []);

  function newFolder(folder: string): Entry {
    const own = path.basename(folder);
    if (results.has(keyOf(folder))) return addEntry(resultsFolder, own);
    if (liesBelow(roots, folder)) {
      const parent = folderAt(path.dirname(folder));
      const fits = parent.length + Math.min(own.length, MAX_FOLDER_NAME) < MAX_FOLDER_PATH;
      if (fits || liesBelow(whole, folder)) return addEntry(parent, own);
    }
    return addEntry(inputs, isSamePath(folder, os.homedir()) ? "home" : own || "drive");
  }
  function folderAt(folder: string): Entry {
    if (!entries.has(keyOf(folder))) entries.set(keyOf(folder), newFolder(folder));
    return entries.get(keyOf(folder))!;
  }

  for (const folder of contents.folders) folderAt(folder);
  for (const file of contents.files) {
    if (entries.has(keyOf(file))) continue;
    entries.set(keyOf(file), addEntry(folderAt(path.dirname(file)), path.basename(file), false));
  }
  top.children.push(inputs);
  placeChildren(top, [name + PROJECT_ENDING, `${name}.html`, resultsFolder.name]);
  placeChildren(resultsFolder);
  return { name, placeOf: (file) => entries.get(keyOf(file))?.place };
}
