// The plain shapes in which data and places are named.

// Types only, so that a job does not pay for loading the schemas.
export type { Source, TableOptions } from "./source.ts";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** `EPSG:n` where a code matches, else WKT. Data with no CRS has `null`. */
export type Crs = string;
export type Point = [x: number, y: number];
export type Extent = [xMin: number, yMin: number, xMax: number, yMax: number];

/**
 * What a layer can hold. A table with coordinate columns is a `vector`. A `surface` is a height
 * map from an instrument, which has units and no place on a map.
 */
export const DATA_KINDS = ["raster", "vector", "table", "cloud", "surface"] as const;
export type DataKind = (typeof DATA_KINDS)[number];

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
