// A made-up survey of one bend, dense enough for kriging. Its gravel lies in patches.
import type { Extent } from "../../../app/contract/data.ts";
import { writeRaster } from "../../../app/io/raster/index.ts";
import type { Transform } from "../../../app/math/grid/grid.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { CRS, onMap } from "../lab/ground.ts";
import type { Rows } from "../lab/workbook.ts";
import { HALF_WIDTH, noise, placeOf } from "../river/valley.ts";
import { SIEVE_HEADERS, sieved } from "./data.ts";

/** In metres along the river. */
const [START, END] = [1380, 1740];
const SAMPLES = 150;

export function bendRows(): Rows {
  const random = new Random(4);
  const rows = Array.from({ length: SAMPLES }, (_, i) => {
    const along = START + ((END - START) * (i + random.uniform())) / SAMPLES;
    const place = placeOf(along, (HALF_WIDTH - 2) * (2 * ((0.618 * i) % 1) - 1));
    const patches = 0.7 * noise(...place, 26) + 0.25 * noise(...place, 11);
    const gravelMm = 14 * 2 ** (patches + 0.08 * random.normal());
    return [`Bend ${i + 1}`, ...onMap(place), ...sieved(0.08, gravelMm)];
  });
  return [SIEVE_HEADERS, ...rows];
}

/** Writes a raster of 1 m cells that is empty outside the surveyed bed, and gives its extent. */
export function writeBed(path: string): Extent {
  const places = [];
  for (let along = START; along <= END; along += 0.25)
    for (let left = -HALF_WIDTH; left <= HALF_WIDTH; left += 0.5)
      places.push(onMap(placeOf(along, left)));
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of places) {
    [west, east] = [Math.min(west, x), Math.max(east, x + 1)];
    [south, north] = [Math.min(south, y - 1), Math.max(north, y)];
  }
  const [columns, rows] = [east - west, north - south];
  const values = new Float32Array(columns * rows).fill(NaN);
  for (const [x, y] of places) values[(north - y) * columns + x - west] = 1;
  const transform: Transform = [west, 1, 0, north, 0, -1];
  writeRaster(path, { columns, rows, transform, crs: CRS, values }, {});
  return [west, south, east, north];
}
