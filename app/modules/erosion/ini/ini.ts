// A model's ini, read. A key is checked only when it is asked for.
import path from "node:path";
import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent } from "../../../common/feedback.ts";
import { checkParams } from "../../../common/validate.ts";
import { readText } from "../../../io/table/index.ts";
import type { Use } from "../../../sdk/inputs/input.ts";
import type { RasterInput } from "../../../sdk/inputs/raster.ts";
import { withRaster, type Reading } from "../inputs/open-raster.ts";
import { placeOf, type FileKey, type IniKey, type IniSettings, type IniValues } from "./keys.ts";
import { findFile, findFolder } from "./paths.ts";
import { currentEntry, formatValue, parseIni, parseNumber, parseValue } from "./syntax.ts";

/**
 * In the ini among a run's results: where the inputs were. It serves when the results have been
 * copied without them, as when a project is saved in another place.
 */
export const LAST_INPUT_DIRECTORY = "last input directory";

export type { Reading };

/** Overrides by the keys' present names. Refuses a key that the model does not have. */
export function parseSettings(settings: IniSettings): Map<string, string> {
  const entries = Object.entries(settings).map(([name, value]) => {
    const entry = currentEntry(name, formatValue(value));
    if (placeOf(entry[0])) return entry;
    throw new Refusal(
      `"${name}" is not a key of the erosion model. Check its spelling against an ini file. ` +
        'A key of a numbered section is written like "buffer 2/trapping efficiency".',
      "set",
    );
  });
  return new Map(entries);
}

export class Ini {
  /** The file's name, for messages. */
  readonly name: string;
  readonly inputDirectory: string;
  private readonly inputFolders: string[];

  /** @param texts the values as written, by key */
  constructor(
    readonly path: string,
    readonly texts: ReadonlyMap<string, string>,
    readonly feedback: Reading = silent,
  ) {
    this.name = baseName(path);
    const written = this.get("input directory");
    const found = [written, texts.get(LAST_INPUT_DIRECTORY)].flatMap(
      (name) => (name && findFolder(this.folder, name)) || [],
    );
    if (found.length === 0) {
      feedback.warn(
        `The input directory of ${this.name}, ${written}, does not exist here, so the files are ` +
          "looked for beside the ini. Correct the key if they are elsewhere.",
      );
    }
    this.inputFolders = found.length > 0 ? found : [this.folder];
    this.inputDirectory = this.inputFolders[0];
  }

  get folder(): string {
    return path.dirname(this.path);
  }

  has(key: IniKey): boolean {
    return this.texts.has(key);
  }

  /** The value or its default. Refuses one that is missing or out of range. */
  get<Key extends IniKey>(key: Key): IniValues[Key] {
    const { spec } = placeOf(key)!;
    const text = this.texts.get(key);
    if (text === undefined && spec.default === undefined) {
      throw this.refusal(key, "is missing, and this run needs it. Give it a value.");
    }
    const given = text === undefined ? null : parseValue(spec, text);
    const { params, problems } = checkParams({ value: spec }, { value: given });
    if (problems.value) throw this.refusal(key, `${problems.value}. Correct it.`);
    return params.value as IniValues[Key];
  }

  optional<Key extends IniKey>(key: Key): IniValues[Key] | undefined {
    return this.has(key) ? this.get(key) : undefined;
  }

  /** The number that stands in place of a map's name, if one does. */
  constant(key: FileKey): number | undefined {
    const number = parseNumber(this.texts.get(key) ?? "");
    return Number.isNaN(number) ? undefined : number;
  }

  /** The file that a key names, if it names one that exists. */
  findFile(key: FileKey): string | undefined {
    const name = this.texts.get(key);
    if (name === undefined || this.constant(key) !== undefined) return undefined;
    return findFile(name, this.inputFolders, this.folder);
  }

  /** The file that a key names, which the run then depends on. */
  file(key: FileKey): string {
    const name = this.get(key);
    const file = this.findFile(key);
    if (!file) {
      throw this.refusal(
        key,
        `names ${name}, which was not found in ${this.inputDirectory} or beside the ini. ` +
          "Correct the name or the input directory.",
      );
    }
    this.feedback.dependsOn?.(file);
    return file;
  }

  /** Reads the file that a key names, and adds the key to any refusal of it. */
  reading<Content>(key: FileKey, read: (file: string) => Content): Content {
    const file = this.file(key);
    try {
      return read(file);
    } catch (error) {
      throw error instanceof Refusal
        ? this.refusal(key, `cannot be used: ${error.message}`)
        : error;
    }
  }

  /** The same for a raster, which is opened and checked as `use` asks. */
  raster<Content>(key: FileKey, use: Use, read: (raster: RasterInput) => Content): Content {
    return this.reading(key, (file) => withRaster(file, use, this.feedback, read));
  }

  /** @param problem goes on from the key's name, and says what to do */
  refusal(key: IniKey, problem: string): Refusal {
    return new Refusal(`In ${this.name}, "${key}" (${placeOf(key)!.spec.label}) ${problem}`);
  }
}

/** Reads an ini of any version of WaTEM/SEDEM, with `settings` in place of its own values. */
export function readIni(file: string, settings: IniSettings = {}, feedback?: Reading): Ini {
  const texts = parseIni(readText(file));
  for (const [key, value] of parseSettings(settings)) {
    if (value) texts.set(key, value);
    else texts.delete(key);
  }
  return new Ini(path.resolve(file), texts, feedback);
}
