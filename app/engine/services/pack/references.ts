// Files that name other files: a VRT, a model's ini, a table of files.
import fs from "node:fs";
import path from "node:path";
import { unlessRefused } from "../../../common/errors.ts";
import { extensionOf, isTableFile } from "../../../common/paths.ts";
import { movedVrt, readVrt } from "../../../io/raster/vrt.ts";
import { sidecarOf } from "../../../io/system/files.ts";
import { readText } from "../../../io/text/encoded-text.ts";
import { openZip } from "../../../io/zip.ts";
import { SIDE_FILES } from "../../../modules/catchment/index.ts";
import { filesOfIni, findInFolder, movedIni, readIni } from "../../../modules/erosion/index.ts";

const MAX_TABLE_BYTES = 32 * 2 ** 20;

/** The way in the zip from a packed folder to a packed file or folder, with `/`. */
export type Route = (folder: string, to: string) => string;

export interface References {
  files: string[];
  folders?: string[];
  /** The text with which it finds them in the zip, unless its own does. */
  rewrite(route: Route): string | undefined;
}

function iniReferences(file: string): References | undefined {
  const ini = readIni(file);
  const files = [...filesOfIni(ini).values()];
  if (files.length === 0) return undefined;
  const landUse = ini.findFile("parcel filename");
  const beside = landUse ? path.dirname(landUse) : ini.inputDirectory;
  return {
    files: [...files, ...SIDE_FILES.flatMap((name) => findInFolder(beside, name) ?? [])],
    folders: [ini.inputDirectory],
    rewrite: (route) => movedIni(ini, route),
  };
}

function vrtReferences(file: string): References {
  return {
    files: readVrt(file).tiles.map((tile) => tile.path),
    rewrite: (route) => movedVrt(file, (tile) => route(path.dirname(file), tile)),
  };
}

export function referencesOf(file: string): References | undefined {
  // A file that Thalweg would refuse names nothing, and is packed as it is.
  if (extensionOf(file) === "ini") return unlessRefused(() => iniReferences(file));
  if (extensionOf(file) === "vrt") return unlessRefused(() => vrtReferences(file));
  return undefined;
}

const isTextTable = (file: string) => isTableFile(file) && extensionOf(file) !== "xlsx";

/** A text in which the cells of a table or layer can be searched for. */
function searchableText(table: string): string | undefined {
  const ending = extensionOf(table);
  const file = ending === "shp" ? sidecarOf(table, "dbf") : table;
  if (!file) return undefined;
  const stats = fs.statSync(file);
  if (!stats.isFile() || stats.size > MAX_TABLE_BYTES) return undefined;
  if (isTextTable(file)) return readText(file);
  if (["shp", "gpkg", "geojson", "json"].includes(ending)) return fs.readFileSync(file, "utf8");
  if (ending !== "xlsx") return undefined;
  return openZip(file)
    .filter(({ size }) => size <= MAX_TABLE_BYTES)
    .map((entry) => entry.read().toString())
    .join();
}

const comparableText = (text: string) => text.replace(/\\+/g, "/").toLowerCase();

/** Which of these files a table names, itself or by its folder, and in which way. */
export function namedByTable(table: string, files: string[]) {
  const text = comparableText(unlessRefused(() => searchableText(table)) ?? "");
  const named = (spelling: (file: string) => string) =>
    files.filter((file) =>
      [file, path.dirname(file)]
        .map(spelling)
        .some((each) => each.length > 1 && text.includes(comparableText(each))),
    );
  const absolute = named((file) => file);
  const relative = named((file) => path.relative(path.dirname(table), file));
  return { absolute, relative: relative.filter((file) => !absolute.includes(file)) };
}

/** Matches any of these paths, the longest first, with slashes in either direction. */
export function patternOfPaths(paths: Iterable<string>): string {
  const literal = (part: string) => part.replace(/[.*+?^${}()|[\]]/g, "\\$&");
  return [...new Set(paths)]
    .sort((a, b) => b.length - a.length)
    .map((each) => each.split(/[\\/]/).map(literal).join("[\\\\/]"))
    .join("|");
}

/** For a table that gives the whole paths of these files. Only one that is text can be rewritten. */
export function tableReferences(table: string, files: string[]): References | undefined {
  if (!isTextTable(table)) return undefined;
  const targets = files.flatMap((file) => [file, path.dirname(file)]);
  const byText = new Map(targets.map((target) => [comparableText(target), target]));
  const cells = new RegExp(
    `(?<=(?:^|["\\t,;| ]))(?:${patternOfPaths(targets)})(?=[\\\\/]? *(?:["\\t,;|]|$))`,
    "gim",
  );
  const moved = (route: Route) =>
    readText(table).replace(cells, (cell) =>
      route(path.dirname(table), byText.get(comparableText(cell))!),
    );
  // The byte-order mark overrules an encoding that was stated for the original.
  return { files, rewrite: (route) => `\uFEFF${moved(route)}` };
}
