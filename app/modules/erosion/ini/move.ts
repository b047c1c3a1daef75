// An ini that is copied elsewhere together with its files.
import { readText } from "../../../io/table/index.ts";
import { FILE_KEYS } from "./file-keys.ts";
import { LAST_INPUT_DIRECTORY, type Ini } from "./ini.ts";
import type { FileKey } from "./keys.ts";
import { withSlashes } from "./paths.ts";
import { editIni } from "./syntax.ts";

const WHEREABOUTS = new RegExp(`(\\[Thalweg\\]\\s*)?^${LAST_INPUT_DIRECTORY} *=.*\\s*`, "im");

/** The files that it names, and that exist. */
export function filesOfIni(ini: Ini): Map<FileKey, string> {
  const keys = Object.keys(FILE_KEYS) as FileKey[];
  return new Map(keys.filter((key) => ini.findFile(key)).map((key) => [key, ini.findFile(key)!]));
}

/**
 * The text with which the copy finds the copies of its files, unless the original's does.
 * @param route the relative path from the copy of a folder to the copy of a file or folder
 */
export function movedIni(ini: Ini, route: (folder: string, to: string) => string) {
  const changes = new Map<string, string>();
  const offer = (key: FileKey | "input directory", value: string) => {
    if (withSlashes(ini.get(key)) !== value) changes.set(key, value);
  };
  offer("input directory", route(ini.folder, ini.inputDirectory));
  for (const [key, file] of filesOfIni(ini)) offer(key, route(ini.inputDirectory, file));
  if (changes.size === 0 && !ini.texts.has(LAST_INPUT_DIRECTORY)) return undefined;
  return editIni(readText(ini.path).replace(WHEREABOUTS, ""), changes);
}
