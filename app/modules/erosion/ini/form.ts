// The ini as the fields of a dialog.
import type { IniForm, IniGroup } from "../shared/ini-form.ts";
import type { Params } from "../../../contract/param-spec.ts";
import { readText } from "../../../io/table/index.ts";
import { FILE_KEYS, FOLDER_KEYS } from "./file-keys.ts";
import { parseSettings, readIni } from "./ini.ts";
import { NUMBERED_SECTIONS, placeOf, SECTIONS, type FileKey, type IniSettings } from "./keys.ts";
import { editIni, parseIni, parseValue } from "./syntax.ts";

/** The model's version has a field of its own above these. */
const { compatibility: _version, ...options } = SECTIONS.Options;

const GROUPS: IniGroup[] = [
  { title: "Maps and tables", fields: FILE_KEYS },
  { title: "Options", fields: options },
  { title: "Parameters", fields: SECTIONS.Parameters },
  { title: "Extensions", fields: SECTIONS.Extensions },
  { title: "Parameters of the extensions", fields: SECTIONS["Parameters extensions"] },
  {
    title: "Buffer basins",
    fields: NUMBERED_SECTIONS.Buffer,
    numbered: { prefix: "buffer", countKey: "number of buffers" },
  },
  {
    title: "Forced links",
    fields: NUMBERED_SECTIONS["Forced Routing"],
    numbered: { prefix: "forced routing", countKey: "number of forced routing" },
  },
  { title: "Calibration", fields: SECTIONS.Calibration },
  { title: "Results to write", fields: SECTIONS.Output },
  { title: "Folders", fields: FOLDER_KEYS },
];

function typed(texts: ReadonlyMap<string, string>): Params {
  const values: Params = {};
  for (const [key, text] of texts) {
    const place = placeOf(key);
    if (place) values[key] = parseValue(place.spec, text);
  }
  return values;
}

/** @param compatibility the version that is chosen beside the changes, if one is */
export function iniForm(path: string, given: IniSettings, compatibility?: string): IniForm {
  const text = readText(path);
  const saved = parseIni(text);
  const changes = parseSettings(given);
  const ini = readIni(path, given);
  const isMissing = (key: FileKey) =>
    ini.has(key) && ini.constant(key) === undefined && !ini.findFile(key);
  const version = compatibility ? [["compatibility", compatibility] as const] : [];
  return {
    path,
    groups: GROUPS,
    saved: typed(saved),
    given,
    changes: typed(changes),
    notFound: (Object.keys(FILE_KEYS) as FileKey[]).filter(isMissing),
    inputDirectory: ini.inputDirectory,
    text: editIni(text, new Map([...changes, ...version])),
  };
}
