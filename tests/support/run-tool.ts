import fs from "node:fs";
import path from "node:path";
import { execute } from "../../app/engine/jobs/execute.ts";
import { loadTool } from "../../app/engine/registry.ts";
import { writeRaster } from "../../app/io/raster/index.ts";
import { scratchFolder } from "./files.ts";

/** Runs a tool from its source, in this process. `paths` has the outputs' files by name. */
export async function runTool(id, params) {
  const cwd = scratchFolder();
  const [outputs, scratch] = ["outputs", "scratch"].map((name) => path.join(cwd, name));
  for (const folder of [outputs, scratch]) fs.mkdirSync(folder);
  const { result } = await execute(await loadTool(id), params, { outputs, scratch, cwd });
  const paths = Object.entries(result.outputs).map(([name, output]) => [name, output.path]);
  return { ...result, paths: Object.fromEntries(paths) };
}

/** A GeoTIFF from rows of numbers, by default with cells of 1 m in UTM zone 33. */
export function rasterFile(
  rows,
  { name = "raster.tif", crs = "EPSG:32633", transform, ...options } = {},
) {
  const file = path.join(scratchFolder(), name);
  const raster = {
    columns: rows[0].length,
    rows: rows.length,
    transform: transform ?? [500000, 1, 0, 5200000 + rows.length, 0, -1],
    crs,
    values: Float64Array.from(rows.flat()),
  };
  writeRaster(file, raster, { dataType: "float64", ...options });
  return file;
}

/** Rows of numbers from a function of the column and row. */
export function rowsOf(columns, rows, valueAt) {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => valueAt(column, row)),
  );
}
