// A run as one zip: its inputs in `input/`, and its results with their ini in `results/`.
import fs from "node:fs";
import path from "node:path";
import { baseName, extensionOf, isRunRecordName, stem } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { companionEndings } from "../../../io/system/companions.ts";
import { sidecarOf } from "../../../io/system/files.ts";
import { openZip } from "../../../io/zip.ts";
import {
  FILE_KEYS,
  findInFolder,
  formatIni,
  RESOLVED_INI,
  settingsFor,
  type FileKey,
  type Ini,
} from "../../erosion/index.ts";

/** What `catchment.prepare` leaves beside a model, and no key of the ini names. */
export const SIDE_FILES = [
  ...["crs.wkt", "mask.rst", "sewers_id.rst", "parcel_ids.tif", "strip_ids.tif"],
  ...["rivers.gpkg", "parcels.gpkg", "grass_strips.gpkg", "buffers.gpkg"],
  // WaTEM/SEDEM writes the map that it makes among the inputs.
  ...["ktcmap.rst", "ktcmap.sdat"],
];

/** The rasters of a model. Its other files are packed without companions. */
const RASTER_ENDINGS = ["rst", "sdat", "asc", "bil", "flt", "tif", "tiff"];
/** Idrisi's colours, which no model reads. */
const PALETTE = "smp";

function withHeaders(file: string): string[] {
  const ending = extensionOf(file);
  const endings = RASTER_ENDINGS.includes(ending) ? companionEndings(ending) : [];
  const headers = endings.filter((end) => end !== PALETTE).map((end) => sidecarOf(file, end));
  const notes = findInFolder(path.dirname(file), `${baseName(file)}.aux.xml`);
  return [file, ...headers, notes].filter((each) => each !== undefined);
}

export class RunArchive {
  /** The file that holds each entry's content. */
  readonly entries = new Map<string, string>();
  /** What the ini names and the disk lacks. */
  readonly absent: string[] = [];
  private readonly inputNames = new Map<string, string>();

  /** Gives its name in the archive. Files of one name from two folders are told apart by a number. */
  addInput(file: string): string {
    const known = this.inputNames.get(file);
    if (known) return known;
    const parts = withHeaders(file);
    const taken = new Set([...this.entries.keys()].map((name) => name.toLowerCase()));
    const named = (part: string, n: number) =>
      n === 1 ? baseName(part) : `${stem(file)}-${n}${baseName(part).slice(stem(file).length)}`;
    let n = 1;
    while (parts.some((part) => taken.has(`input/${named(part, n)}`.toLowerCase()))) n++;
    for (const part of parts) this.entries.set(`input/${named(part, n)}`, part);
    this.inputNames.set(file, named(file, n));
    return named(file, n);
  }

  /** Adds the files that the ini names, and an ini that finds them there, written to `iniFile`. */
  addModel(ini: Ini, iniFile: string): void {
    const settings = { ...settingsFor(ini, ini.folder), "input directory": "../input" };
    const names: Partial<Record<FileKey, string>> = {};
    for (const key of Object.keys(FILE_KEYS) as FileKey[]) {
      if (!ini.has(key) || ini.constant(key) !== undefined) continue;
      const isThere = ini.findFile(key) !== undefined;
      names[key] = isThere ? this.addInput(ini.file(key)) : baseName(ini.get(key));
      if (!isThere) this.absent.push(baseName(ini.get(key)));
    }
    // An ini that names no version must still ask for that choice when it is run from the archive.
    const text = formatIni({ ...settings, ...names });
    const chosen = ini.has("compatibility") ? text : text.replace(/^compatibility = .*\n/m, "");
    fs.writeFileSync(iniFile, chosen);
    this.entries.set(`results/${RESOLVED_INI}`, iniFile);
  }

  addResults(folder: string): void {
    for (const name of fs.readdirSync(folder).sort()) {
      const file = path.join(folder, name);
      const isFile = fs.statSync(file, { throwIfNoEntry: false })?.isFile();
      if (isFile && !isRunRecordName(name) && !["ini", "zip"].includes(extensionOf(name))) {
        this.entries.set(`results/${name}`, file);
      }
    }
  }
}

/** Unpacks the two folders of an archive into `folder`, and gives that of the results. */
export function unpackRun(zip: string, folder: string): string {
  for (const entry of openZip(zip)) {
    const [, part, name] = /^(input|results)\/([^/\\:\0]{1,200})$/.exec(entry.name) ?? [];
    if (!part || /^\.+$/.test(name)) continue;
    fs.mkdirSync(path.join(folder, part), { recursive: true });
    fs.writeFileSync(path.join(folder, part, name), entry.read());
  }
  const results = path.join(folder, "results");
  if (fs.existsSync(results)) return results;
  throw new Refusal(
    `${baseName(zip)} has no folder "results". Choose a zip from "Pack a run", or unpack it and choose the folder of its results.`,
  );
}
