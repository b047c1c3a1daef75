// The files that a raster given as a list, a folder or a VRT is made of.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../common/errors.ts";
import { counted, formatNumber } from "../../common/numbers.ts";
import { baseName, extensionOf } from "../../common/paths.ts";
import type { Window } from "../../math/grid/grid.ts";
import { requireFile, requirePath } from "../system/files.ts";
import { isVrt, notPlainMosaic, readVrt, type Vrt } from "./vrt.ts";

const MAX_TILES = 20_000;
/** Pictures and VRTs that lie beside grids are their previews and indexes. */
const TILE_ENDINGS = [
  ["tif", "tiff", "asc", "rst", "sdat", "img", "bil", "flt", "nc", "nc4"],
  ["png", "jpg", "jpeg"],
  ["vrt"],
];

export interface TileSource {
  path: string;
  /** Declared by the user, in place of the file's own. */
  crs?: string;
  missing?: readonly number[];
  /** Where a VRT puts it. */
  window?: Window;
}

export interface TileList {
  /** For messages. */
  name: string;
  tiles: TileSource[];
  vrt?: Vrt;
}

/** The rasters directly in a folder, by name. */
export function rasterFilesIn(folder: string): string[] {
  const files = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith(".") && !entry.isDirectory())
    .map(({ name }) => path.join(folder, name))
    .sort();
  const kinds = TILE_ENDINGS.map((ends) =>
    files.filter((file) => ends.includes(extensionOf(file))),
  );
  return kinds.find((found) => found.length > 0) ?? [];
}

function tilesAt(source: TileSource): TileSource[] {
  if (!requirePath(source.path).isDirectory()) return [source];
  const files = rasterFilesIn(source.path);
  if (files.length > 0) return files.map((file) => ({ ...source, path: file }));
  throw new Refusal(
    `${baseName(source.path)} is a folder that holds no raster. Choose a file, or the folder that the tiles lie directly in.`,
  );
}

function listOf(given: string | readonly TileSource[]): TileList | undefined {
  if (typeof given !== "string") {
    const more = given.length > 1 ? ` with ${counted(given.length - 1, "more tile")}` : "";
    return { name: baseName(given[0].path) + more, tiles: given.flatMap(tilesAt) };
  }
  const name = baseName(given);
  if (requirePath(given).isDirectory()) return { name, tiles: tilesAt({ path: given }) };
  requireFile(given);
  if (extensionOf(given) !== "vrt") return undefined;
  const vrt = readVrt(given);
  for (const tile of vrt.tiles) {
    if (!fs.statSync(tile.path, { throwIfNoEntry: false })?.isFile()) {
      throw new Refusal(
        `${name} lists a tile that was not found: there is no file at ${tile.path}. Keep a VRT together with its tiles, or choose their folder.`,
      );
    }
    if (isVrt(tile.path)) throw notPlainMosaic(name, `"${baseName(tile.path)}" is a VRT too`);
  }
  return { name, tiles: vrt.tiles, vrt };
}

/** Undefined for a raster that is a single file. */
export function tileListOf(given: string | readonly TileSource[]): TileList | undefined {
  const list = listOf(given);
  if (!list || list.tiles.length <= MAX_TILES) return list;
  throw new Refusal(
    `${list.name} has ${counted(list.tiles.length, "tile")}, over the limit of ${formatNumber(MAX_TILES)}. Choose those of the study area.`,
  );
}
