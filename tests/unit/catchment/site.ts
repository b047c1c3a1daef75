// A made-up site of 20 × 12 cells of 10 m that falls to the east, for models whose cells can be counted.
import path from "node:path";
import { readRaster } from "../../../app/io/raster/index.ts";
import { openVector, writeVector } from "../../../app/io/vector/index.ts";
import { mapPositions } from "../../../app/math/geometry/geometry.ts";
import { cellIndexer } from "../../../app/math/grid/grid.ts";
import { scratchFolder } from "../../support/files.ts";
import { rasterFile, rowsOf, runTool } from "../../support/run-tool.ts";

export const CRS = "EPSG:32633";
/** From metres east and north of the outline's lower left corner. */
export const at = (x, y) => [500000 + x, 5200000 + y];

export const line = (...coordinates) => ({ type: "LineString", coordinates });
export const point = (...coordinates) => ({ type: "Point", coordinates });
export const box = (west, south, east, north) => ({
  type: "Polygon",
  coordinates: [
    [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ],
  ],
});

/** Each feature is a geometry in site coordinates, or that and its attributes. */
export function layer(...given) {
  const features = given.map((each) => {
    const [geometry, attributes = {}] = [each].flat();
    return { geometry: mapPositions(geometry, ([x, y]) => at(x, y)), attributes };
  });
  const types = Object.assign({}, ...features.map(({ attributes }) => attributes));
  const fields = Object.entries(types).map(([name, value]) => ({
    name,
    type: typeof value === "string" ? "text" : "real",
  }));
  return writeVector(path.join(scratchFolder(), "layer.gpkg"), { crs: CRS, fields }, features);
}

/** Covers the outline and 40 m around it, with values from each cell's centre. */
export function siteRaster(valueAt, size = 10, options = {}) {
  const rows = rowsOf(280 / size, 200 / size, (c, r) =>
    valueAt((c + 0.5) * size - 40, 160 - (r + 0.5) * size),
  );
  return rasterFile(rows, { transform: [499960, size, 0, 5200160, 0, -size], ...options });
}

export const slope = (x) => 100 - 0.08 * x;
/** Down the last column of the outline, from north to south. */
export const river = () => layer(line([195, 115], [195, 5]));

let usual;

export function prepare(params = {}) {
  usual ??= { dtm: siteRaster(slope), outline: layer(box(0, 0, 200, 120)) };
  return runTool("catchment.prepare", {
    ...usual,
    cellSize: 10,
    margin: 20,
    k: 0.04,
    rFactor: 1000,
    ...params,
  });
}

/** Gives a function for a raster's value at a place on the site. */
export function sampler(file) {
  const raster = readRaster(file);
  const cellAt = cellIndexer(raster);
  return (x, y) => raster.values[cellAt(...at(x, y))];
}

export async function attributesOf(file) {
  return Array.from((await openVector(file)).features(), ({ attributes }) => attributes);
}
