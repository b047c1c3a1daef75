// Every key of the ini, by the section in which version 5 has it.
import type { ParamSpec, ParamSpecs } from "../../../contract/param-spec.ts";
import type { Parsed } from "../../../sdk/params.ts";
import { FILE_KEYS, FOLDER_KEYS } from "./file-keys.ts";
import {
  BUFFER_KEYS,
  CALIBRATION_KEYS,
  EXTENSION_PARAMETER_KEYS,
  FORCED_LINK_KEYS,
  PARAMETER_KEYS,
} from "./number-keys.ts";
import { EXTENSION_KEYS, OPTION_KEYS, OUTPUT_KEYS } from "./switch-keys.ts";

export const SECTIONS = {
  "Working directories": FOLDER_KEYS,
  Files: FILE_KEYS,
  Options: OPTION_KEYS,
  Parameters: PARAMETER_KEYS,
  Extensions: EXTENSION_KEYS,
  "Parameters extensions": EXTENSION_PARAMETER_KEYS,
  Calibration: CALIBRATION_KEYS,
  Output: OUTPUT_KEYS,
};

/** A key of `[Buffer 2]` is named `buffer 2/volume`. */
export const NUMBERED_SECTIONS = {
  Buffer: BUFFER_KEYS,
  "Forced Routing": FORCED_LINK_KEYS,
};

type FixedKeys = typeof FOLDER_KEYS &
  typeof FILE_KEYS &
  typeof OPTION_KEYS &
  typeof PARAMETER_KEYS &
  typeof EXTENSION_KEYS &
  typeof EXTENSION_PARAMETER_KEYS &
  typeof CALIBRATION_KEYS &
  typeof OUTPUT_KEYS;
type NumberedKey =
  | `buffer ${number}/${keyof typeof BUFFER_KEYS}`
  | `forced routing ${number}/${keyof typeof FORCED_LINK_KEYS}`;

/** The type of each key's value. */
export type IniValues = Required<Parsed<FixedKeys>> & Record<NumberedKey, number>;
export type IniKey = keyof IniValues;
export type FileKey = keyof typeof FILE_KEYS;

/** Values by key, as a file or a user gives them. An empty text takes a key away. */
export type IniSettings = Record<string, string | number | boolean>;

export interface KeyPlace {
  section: string;
  /** The key as it is written in that section. */
  name: string;
  spec: ParamSpec;
}

/** All but the keys of numbered sections, in order. */
export const FIXED_KEYS: ReadonlyMap<string, KeyPlace> = new Map(
  Object.entries<ParamSpecs>(SECTIONS).flatMap(([section, specs]) =>
    Object.entries(specs).map(([name, spec]): [string, KeyPlace] => [
      name,
      { section, name, spec },
    ]),
  ),
);

/** Undefined for a key that the model does not have. */
export function placeOf(key: string): KeyPlace | undefined {
  const [, kind, number, name] = /^(buffer|forced routing) (\d+)\/(.+)$/.exec(key) ?? [];
  if (!kind) return FIXED_KEYS.get(key);
  const title = kind === "buffer" ? "Buffer" : "Forced Routing";
  const specs: ParamSpecs = NUMBERED_SECTIONS[title];
  return Object.hasOwn(specs, name)
    ? { section: `${title} ${number}`, name, spec: specs[name] }
    : undefined;
}

/** The values of WaTEM/SEDEM's tutorials, which hold for Flanders with cells of 20 m. */
export const STARTING_VALUES = {
  "p factor map filename": 1,
  "bulk density": 1350,
  "parcel connectivity cropland": 90,
  "parcel connectivity forest": 30,
  "parcel connectivity grasstrips": 100,
  "parcel trapping efficiency cropland": 0,
  "parcel trapping efficiency forest": 75,
  "parcel trapping efficiency pasture": 75,
  "create ktc map": true,
  "ktc low": 3,
  "ktc high": 12,
  "ktc limit": 0.1,
} satisfies Partial<Record<IniKey, IniSettings[string]>>;
