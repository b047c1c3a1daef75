import fs from "node:fs";
import path from "node:path";
import { RasterFile } from "../../../app/io/raster/index.ts";
import { openVector, writeVector } from "../../../app/io/vector/index.ts";
import { scratchFolder } from "../../support/files.ts";

/** The lower left corner of the rasters of `rasterFile`. */
export const [WEST, SOUTH] = [500000, 5200000];

export function cellsIn(file, band = 1) {
  using raster = new RasterFile(file);
  return [...raster.band(band).read()];
}

export const linesIn = (file) => fs.readFileSync(file, "utf8").trim().split(/\r?\n/);

export const featuresIn = async (file) => [...(await openVector(file)).features()];

/** A rectangle, in metres from the corner of the rasters. */
export function box(west, south, east, north) {
  const ring = [west, east, east, west, west].map((x, i) => [
    WEST + x,
    SOUTH + (i % 4 < 2 ? south : north),
  ]);
  return { type: "Polygon", coordinates: [ring] };
}

/** A GeoPackage from pairs of a geometry and its attributes. */
export function layerFile(pairs, fields = [], crs = "EPSG:32633") {
  const features = pairs.map(([geometry, attributes = {}]) => ({ geometry, attributes }));
  return writeVector(path.join(scratchFolder(), "shapes.gpkg"), { crs, fields }, features);
}
