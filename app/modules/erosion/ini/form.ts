// The ini as the fields of a dialog.
import type { IniForm } from "../../../contract/ini-form.ts";
import type { Params } from "../../../contract/param-spec.ts";
import { readText } from "../../../io/table/index.ts";
import { FILE_KEYS, FOLDER_KEYS } from "./file-keys.ts";
import { parseSettings, readIni } from "./ini.ts";
import { NUMBERED_SECTIONS, placeOf, SECTIONS, type FileKey, type IniSettings } from "./keys.ts";
import { editIni, parseIni, parseValue } from "./syntax.ts";

/** The model's version has a field of its own above these. */
const { compatibility: _version, ...options } = SECTIONS.Options;

const GROUPS = Object.entries({
  Files: FILE_KEYS,
  Options: options,
  Parameters: SECTIONS.Parameters,
  Extensions: SECTIONS.Extensions,
  "Parameters of the extensions": SECTIONS["Parameters extensions"],
  Calibration: SECTIONS.Calibration,
  "Results to write": SECTIONS.Output,
  Folders: FOLDER_KEYS,
}).map(([title, fields]) => ({ title, fields }));

const NUMBERED = [
  {
    title: "Buffer basin",
    prefix: "buffer",
    countKey: "number of buffers",
    fields: NUMBERED_SECTIONS.Buffer,
  },
  {
    title: "Forced link",
    prefix: "forced routing",
    countKey: "number of forced routing",
    fields: NUMBERED_SECTIONS["Forced Routing"],
  },
];

function typed(texts: ReadonlyMap<string, string>): Params {
  const values: Params = {};
  for (const [key, text] of texts) {
    const place = placeOf(key);
    if (place) values[key] = parseValue(place.spec, text);
  }
  return values;
}

export function iniForm(path: string, settings: IniSettings): IniForm {
  const text = readText(path);
  const saved = parseIni(text);
  const changes = parseSettings(settings);
  const ini = readIni(path, settings);
  const isMissing = (key: FileKey) =>
    ini.has(key) && ini.constant(key) === undefined && !ini.findFile(key);
  // A model that is begun here has no figures of WaTEM/SEDEM to be compared with.
  const version = saved.size === 0 ? [["compatibility", "none"] as const] : [];
  return {
    path,
    groups: GROUPS,
    numbered: NUMBERED,
    saved: typed(saved),
    changes: typed(changes),
    notFound: (Object.keys(FILE_KEYS) as FileKey[]).filter(isMissing),
    inputDirectory: ini.inputDirectory,
    text: editIni(text, new Map([...version, ...changes])),
  };
}
