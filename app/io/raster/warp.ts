import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Resampling } from "../../contract/common-params.ts";
import { stripsOf, type Grid } from "../../math/grid.ts";
import { spatialReference } from "../crs.ts";
import { gdal } from "../gdal.ts";
import { RasterFile, type Cells } from "./read.ts";
import { RasterWriter } from "./write.ts";

/**
 * Resamples cells onto another grid with GDAL's warper, transforming each centre exactly.
 * It works through files in the temporary folder, which a job's process clears at its end.
 */
export function warp(source: Cells, grid: Grid, resampling: Resampling): Cells {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "warp-"));
  const [from, to] = [path.join(folder, "from.tif"), path.join(folder, "to.tif")];
  // Where only one side has a CRS, the coordinates are taken as they stand.
  const plain = source.grid.crs === null || grid.crs === null;

  // A clean copy, so that NaN, infinities and masked cells are all no-data to the warper.
  const copy = new RasterWriter(from, { ...source.grid, crs: null }, { dataType: "float64" });
  for (const strip of stripsOf(source.grid)) copy.write(strip, source.read(strip));
  copy.close();
  new RasterWriter(to, { ...grid, crs: null }, { dataType: "float64" }).close();

  const [input, output] = [gdal().open(from), gdal().open(to, "r+")];
  const systems = plain
    ? []
    : [
        "-s_srs",
        spatialReference(source.grid.crs!).toWKT(),
        "-t_srs",
        spatialReference(grid.crs!).toWKT(),
      ];
  const method = resampling === "nearest" ? "near" : resampling;
  gdal().warp(
    null,
    output,
    [input],
    [...systems, "-r", method, "-et", "0", "-wo", "NUM_THREADS=ALL_CPUS"],
  );
  output.close();
  input.close();
  fs.rmSync(from);
  return { ...new RasterFile(to, { keepLayout: true }).band(), name: source.name, grid };
}
