import path from "node:path";
import { openVector, writeVector } from "../../../app/io/vector/index.ts";
import { scratchFile, scratchFolder } from "../../support/files.ts";

export const UTM = "EPSG:32633";
export const point = (...coordinates) => ({ type: "Point", coordinates });
export const line = (...coordinates) => ({ type: "LineString", coordinates });
export const square = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
  [x, y],
];

/** A layer from pairs of a geometry and its attributes. */
export function layerFile(name, features, { crs = UTM, fields = [], feedback } = {}) {
  const listed = features.map(([geometry, attributes = {}]) => ({ geometry, attributes }));
  return writeVector(path.join(scratchFolder(), name), { crs, fields }, listed, feedback);
}

export const pointTable = (rows, header = "x,y,z") =>
  scratchFile("points.csv", [header, ...rows].join("\n"));

export const featuresOf = async (file, options, use) => [
  ...(await openVector(file, options, use)).features(),
];

export function listener() {
  const warnings = [];
  return { warnings, progress() {}, warn: (text) => warnings.push(text) };
}
