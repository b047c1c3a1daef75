// Writing an ini in the sections of version 5.
import { movedPath, type Moves } from "../../../common/paths.ts";
import { FILE_KEYS } from "./file-keys.ts";
import { LAST_INPUT_DIRECTORY, parseSettings, type Ini } from "./ini.ts";
import { FIXED_KEYS, placeOf, type FileKey, type IniSettings } from "./keys.ts";
import { relativePath, withSlashes } from "./paths.ts";
import { formatValue, parseValue } from "./syntax.ts";

export interface IniEntry {
  section: string;
  key: string;
  value: string;
}

function numberedKeys(keys: Iterable<string>): string[] {
  const numberOf = (key: string) => Number(/\d+/.exec(key)![0]);
  return [...keys]
    .filter((key) => !FIXED_KEYS.has(key))
    .sort((a, b) => a.charCodeAt(0) - b.charCodeAt(0) || numberOf(a) - numberOf(b));
}

/**
 * The lines of an ini with these settings, in order. It always has `compatibility`, by which a run
 * knows that the choice was made.
 */
export function iniEntries(settings: IniSettings): IniEntry[] {
  const texts = new Map([["compatibility", "none"], ...parseSettings(settings)]);
  const entries = [...FIXED_KEYS.keys(), ...numberedKeys(texts.keys())].flatMap((key) => {
    const { section, name, spec } = placeOf(key)!;
    const text = texts.get(key);
    return text ? { section, key: name, value: formatValue(parseValue(spec, text)) } : [];
  });
  // WaTEM/SEDEM's event model looks for the bulk density in another section than the rest does.
  const hasStorm = entries.some(({ key, value }) => key === "curve number" && value === "1");
  const density = entries.find(({ key }) => key === "bulk density");
  const last = entries.findLastIndex(({ section }) => section === "Parameters extensions");
  if (hasStorm && density && last >= 0) {
    entries.splice(last + 1, 0, { ...density, section: "Parameters extensions" });
  }
  return entries;
}

export function formatIni(settings: IniSettings): string {
  return iniEntries(settings)
    .map(({ section, key, value }, i, all) => {
      const heading = section === all[i - 1]?.section ? "" : `${i > 0 ? "\n" : ""}[${section}]\n`;
      return `${heading}${key} = ${value}\n`;
    })
    .join("");
}

/** Every key in force, defaults included, as an ini in `folder` has to give them after these moves. */
export function settingsFor(ini: Ini, folder: string, moves: Moves = []): IniSettings {
  const inputDirectory = movedPath(ini.inputDirectory, moves);
  const settings: IniSettings = {};
  for (const [key, { spec }] of FIXED_KEYS) {
    if (spec.default !== undefined) settings[key] = spec.default as IniSettings[string];
  }
  for (const [key, text] of ini.texts) if (placeOf(key)) settings[key] = text;
  for (const key of Object.keys(FILE_KEYS) as FileKey[]) {
    const file = ini.findFile(key);
    if (file) settings[key] = relativePath(inputDirectory, movedPath(file, moves));
  }
  return {
    ...settings,
    "input directory": relativePath(folder, inputDirectory),
    "output directory": ".",
  };
}

/** The ini that repeats a run from its results folder. */
export function resolvedIni(ini: Ini, folder: string, moves?: Moves): string {
  const whereabouts = `${LAST_INPUT_DIRECTORY} = ${withSlashes(ini.inputDirectory)}`;
  return `${formatIni(settingsFor(ini, folder, moves))}\n[Thalweg]\n${whereabouts}\n`;
}
