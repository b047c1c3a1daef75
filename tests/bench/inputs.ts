// Made-up inputs that several workloads share.
import fs from "node:fs";
import path from "node:path";
import { Batch, blockSizes, cloudOfColumns, writeCloud } from "../../app/io/cloud/index.ts";
import { RasterWriter } from "../../app/io/raster/index.ts";
import { VectorWriter } from "../../app/io/vector/index.ts";
import { stripsOf } from "../../app/math/grid/grid.ts";
import { Random } from "../../app/math/statistics/random.ts";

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

/** A large input is written once, beside the folders of the workloads that read it. */
function once(folder, name, write) {
  const file = path.join(folder, "..", name);
  if (!fs.existsSync(file)) write(file);
  return file;
}

/** Rolling hills on a gentle slope. `shift` moves them so many cells west. */
export function writeHills(folder, side, shift = 0) {
  const across = Float64Array.from({ length: side }, (_, i) => 10 * Math.sin((i + shift) / 40));
  const down = Float64Array.from({ length: side }, (_, i) => Math.cos(i / 55));
  return once(folder, `hills-${side}-${shift}.tif`, (file) =>
    writeField(file, side, (column, row) => across[column] * down[row] + (column + shift) / 100),
  );
}

/** A million trees, a metre apart. */
export function writeTrees(folder) {
  const fields = [
    { name: "tree", type: "text" },
    { name: "height", type: "real" },
    { name: "plot", type: "integer" },
  ];
  return once(folder, "trees.gpkg", (file) => {
    const writer = new VectorWriter(file, { fields, crs: "EPSG:32633", type: "Point" });
    for (let i = 0; i < 1e6; i++) {
      const coordinates = [500000 + (i % 1000), 5200000 + Math.floor(i / 1000)];
      const height = ((i * 7919) % 1e6) / 25_000;
      writer.add({ type: "Point", coordinates }, { tree: `T${i}`, height, plot: i % 500 });
    }
    writer.close();
  });
}

/** A wood on hills, 10 points to the square metre, in lines across a square as a scanner sweeps it. */
export function writeWood(folder, points) {
  const across = Math.ceil(Math.sqrt(points));
  const sizes = blockSizes(points);
  function batchOf(block) {
    const [x, y, z] = [0, 1, 2].map(() => new Float64Array(sizes[block]));
    const random = new Random(block + 1);
    for (let i = 0, index = block * sizes[0]; i < x.length; i++, index++) {
      const east = ((index % across) + random.uniform()) / Math.sqrt(10);
      const north = (Math.floor(index / across) + random.uniform()) / Math.sqrt(10);
      const crown = Math.max(0, Math.sin(east / 3) * Math.sin(north / 3)) ** 0.3;
      x[i] = 500000 + east;
      y[i] = 5200000 + north;
      z[i] = 300 + 30 * Math.sin(east / 150) * Math.cos(north / 210) + 22 * crown;
    }
    return Batch.ofColumns({ x, y, z });
  }
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(0));
  const cloud = {
    ...cloudOfColumns({ x, y, z }, { name: "wood", crs: "EPSG:32633" }),
    blocks: sizes.map((count) => ({ file: 0, points: count })),
    *batches({ blocks = sizes.keys() } = {}) {
      for (const block of blocks) yield batchOf(block);
    },
  };
  return once(folder, `wood-${points}.laz`, (file) => writeCloud(file, cloud, { format: "laz" }));
}

/** Evenly scattered over a square, 0.1 to the square metre at 100,000 points and a side of 1,000 m. */
export function* scattered(count, side) {
  for (let i = 1; i <= count; i++) {
    const [x, y] = [0.7548776662466927, 0.5698402909980532].map((step) => side * ((step * i) % 1));
    yield [x, y, Math.sin(x / 40) * Math.cos(y / 55)];
  }
}
