// Made-up inputs that several workloads share.
import { RasterWriter } from "../../app/io/raster/index.ts";
import { stripsOf } from "../../app/math/grid.ts";

/** Writes a square raster of 1 m cells from a function of the column and row, strip by strip. */
export function writeField(file, side, valueAt, options) {
  const grid = {
    columns: side,
    rows: side,
    transform: [500000, 1, 0, 5200000 + side, 0, -1],
    crs: "EPSG:32633",
  };
  const writer = new RasterWriter(file, grid, options);
  for (const strip of stripsOf(grid)) {
    const values = new Float64Array(side * strip.rows);
    for (let row = 0, i = 0; row < strip.rows; row++) {
      for (let column = 0; column < side; column++) values[i++] = valueAt(column, strip.row + row);
    }
    writer.write(strip, values);
  }
  writer.close();
  return file;
}

/** The side of a square with `scale` times as many cells. */
export const scaledSide = (side, scale) => Math.round(side * Math.sqrt(scale));
