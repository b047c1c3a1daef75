// The files that lie beside a data file and are a part of it, such as a shapefile's table.
import fs from "node:fs";
import path from "node:path";
import { EXTENSIONS } from "../../contract/data.ts";
import { extensionOf } from "../../common/paths.ts";
import { sidecarOf } from "./files.ts";

/** By its ending, the endings of the files that a companion may belong to. */
export const MAIN_FILES: Record<string, string[]> = {
  ...Object.fromEntries(["shx", "dbf", "cpg", "qix", "sbn", "sbx"].map((end) => [end, ["shp"]])),
  ...{ rdc: ["rst"], ref: ["rst"], smp: ["rst"], sgrd: ["sdat"], mgrd: ["sdat"] },
  ...{ tfw: ["tif", "tiff"], pgw: ["png"], jgw: ["jpg", "jpeg"], hdr: ["bil", "flt"] },
  wdp: ["las", "laz"],
  prj: [
    "shp",
    "asc",
    "sdat",
    "bil",
    "flt",
    "png",
    "jpg",
    "jpeg",
    "ply",
    "xyz",
    ...EXTENSIONS.table,
  ],
};

const RAW_CELLS = ["bil", "bip", "bsq", "flt"];
const PERHAPS_RAW_CELLS = ["dem", "bin", "raw", "dat", "img", ""];

/** Whether a `.hdr` of the same name would be this file's. GDAL would read any file's bytes as its cells. */
export function mayOwnHeader(file: string): boolean {
  const ending = extensionOf(file);
  if (RAW_CELLS.includes(ending)) return true;
  return PERHAPS_RAW_CELLS.includes(ending) && !RAW_CELLS.some((raw) => sidecarOf(file, raw));
}

/** The endings of the companions that a file with this ending may have. */
export function companionEndings(ending: string): string[] {
  return Object.keys(MAIN_FILES).filter((companion) => MAIN_FILES[companion].includes(ending));
}

/** The files that exist, and that this one is a part of. Several may share a `.prj`. */
export function mainFilesOf(file: string): string[] {
  const { dir, name } = path.parse(file);
  const candidates = [
    ...(MAIN_FILES[extensionOf(file)] ?? [])
      .flatMap((ending) => [ending, ending.toUpperCase()])
      .map((ending) => path.join(dir, `${name}.${ending}`)),
    file.replace(/(\.aux)?\.xml$|\.ovr$/i, ""),
  ];
  return candidates.filter((candidate) => candidate !== file && fs.existsSync(candidate));
}

export function companionsOf(file: string): string[] {
  const { dir, name } = path.parse(file);
  return fs
    .readdirSync(dir)
    .filter((other) => other.startsWith(`${name}.`))
    .map((other) => path.join(dir, other))
    .filter((other) => mainFilesOf(other).includes(path.normalize(file)));
}
