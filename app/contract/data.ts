// The plain shapes in which data and places are named.
import type { DataKind } from "./data-kinds.ts";

export { DATA_KINDS, traitsOf, type DataKind } from "./data-kinds.ts";
// Types only, so that a job does not pay for loading the schemas.
export type { Source, TableOptions } from "./source.ts";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** `EPSG:n` where a code matches, else WKT. Data with no CRS has `null`. */
export type Crs = string;
export type Point = [x: number, y: number];
export type Extent = [xMin: number, yMin: number, xMax: number, yMax: number];

/** The endings offered in file choosers, without the dot. */
export const EXTENSIONS: Record<DataKind, string[]> = {
  raster: [
    "tif",
    "tiff",
    "asc",
    "rst",
    "sdat",
    "img",
    "nc",
    "nc4",
    "vrt",
    "png",
    "jpg",
    "jpeg",
    "bil",
    "flt",
    "zip",
  ],
  vector: [
    "gpkg",
    "shp",
    "geojson",
    "json",
    "kml",
    "kmz",
    "gpx",
    "pbf",
    "zip",
    "csv",
    "tsv",
    "txt",
    "xyz",
    "xlsx",
  ],
  table: ["csv", "tsv", "txt", "dat", "xlsx"],
  cloud: ["las", "laz", "ply", "ptx", "xyz", "csv", "txt"],
  surface: ["tif", "tiff", "sur", "x3p", "sdf", "nid", "dat", "asc", "txt"],
  mesh: ["slf", "srf", "ser", "res", "2dm", "hdf", "h5", "nc", "xmdf", "dat", "sol"],
};
