// The plain shapes in which data and places are named.
import { z } from "zod";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** `EPSG:n` where a code matches, else WKT. Data with no CRS has `null`. */
export type Crs = string;
export type Point = [x: number, y: number];
export type Extent = [xMin: number, yMin: number, xMax: number, yMax: number];

export const DELIMITERS = ["comma", "semicolon", "tab", "pipe", "spaces"] as const;
export const BELOW_DETECTION = ["half", "limit", "zero", "missing", "refuse"] as const;

export const tableOptionsSchema = z.object({
  sheet: z.string().optional(),
  encoding: z.string().optional(),
  delimiter: z.enum(DELIMITERS).optional(),
  decimal: z.enum(["point", "comma"]).optional(),
  headerRow: z.number().optional(),
  columns: z.array(z.string()).optional(),
  missing: z.array(z.union([z.string(), z.number()])).optional(),
  belowDetection: z.enum(BELOW_DETECTION).optional(),
});
export type TableOptions = z.infer<typeof tableOptionsSchema>;

/**
 * What a layer can hold. A table with coordinate columns is a `vector`. A `surface` is a height
 * map from an instrument, which has units and no place on a map.
 */
export const DATA_KINDS = ["raster", "vector", "table", "cloud", "surface"] as const;
export type DataKind = (typeof DATA_KINDS)[number];

/** A file, and all that is needed to read it the same way again. */
export const sourceSchema = z.object({
  kind: z.enum(DATA_KINDS),
  path: z.string(),
  /** The layer inside a file that has several. */
  layer: z.string().optional(),
  /** Declared by the user, in place of the file's own. */
  crs: z.string().optional(),
  encoding: z.string().optional(),
  xColumn: z.string().optional(),
  yColumn: z.string().optional(),
  zColumn: z.string().optional(),
  tableOptions: tableOptionsSchema.optional(),
});
export type Source = z.infer<typeof sourceSchema>;

/** The endings offered in file choosers, without the dot. */
export const EXTENSIONS: Record<DataKind, string[]> = {
  raster: ["tif", "tiff", "asc", "rst", "sdat", "img", "png", "jpg", "jpeg"],
  vector: [
    "gpkg",
    "shp",
    "geojson",
    "json",
    "kml",
    "kmz",
    "gpx",
    "csv",
    "tsv",
    "txt",
    "xyz",
    "xlsx",
  ],
  table: ["csv", "tsv", "txt", "dat", "xlsx"],
  cloud: ["las", "laz", "ply", "xyz", "csv", "txt"],
  surface: ["tif", "tiff", "sur", "nid", "dat", "asc", "txt"],
};

/** The last part of a path, whichever system wrote it. */
export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** A file's name without its folder and ending. */
export function stem(path: string): string {
  return baseName(path).replace(/(?<=.)\.[^.]*$/, "");
}
