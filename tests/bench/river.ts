// A winding line over a made-up surface of 2,000 × 2,000 cells, for the river workloads.
import path from "node:path";
import { writeVector } from "../../app/io/vector/index.ts";
import { writeField } from "./inputs.ts";

const SIDE = 2000;

/** The surface, moved so many metres east, north and up. */
export function writeWaves(folder, [east, north, up] = [0, 0, 0]) {
  return writeField(path.join(folder, `dem-${east}-${north}-${up}.tif`), SIDE, (column, row) => {
    const [x, y] = [column + 0.5 - east, SIDE - row - 0.5 - north];
    return 10 * Math.sin(x / 40) * Math.cos(y / 55) + x / 100 + up;
  });
}

export function writeReach(folder) {
  const coordinates = Array.from({ length: SIDE / 2 + 1 }, (_, i) => {
    const x = SIDE - 2 * i;
    return [500000 + x, 5201000 + 200 * Math.sin(x / 100)];
  });
  const line = writeVector(path.join(folder, "line.gpkg"), { crs: "EPSG:32633", fields: [] }, [
    { geometry: { type: "LineString", coordinates }, attributes: {} },
  ]);
  return { dem: writeWaves(folder), line };
}
