// The lidar workloads: a tile of the reference data, or else made-up woods of about the same density,
// repeated side by side.
import fs from "node:fs";
import path from "node:path";
import { cloudOfColumns, openCloud, prepareCloudOutput } from "../../app/io/cloud/index.ts";
import { surveyCloud } from "../../app/io/cloud/index.ts";
import { CRS, scanWoods } from "../../resources/samples/forest/woods.ts";
import { hasShared, SHARED } from "../support/files.ts";

const SIDE = 200;

async function openTile(name, side, pulseDensity) {
  if (hasShared) return openCloud(path.join(SHARED, "data/forest", name));
  const { columns, classification } = scanWoods(0, 0, side, pulseDensity);
  return cloudOfColumns({ ...columns, classification }, { name: "woods", crs: CRS });
}

/** Writes `across` × `down` tiles of 217,000 points to one file, or with no ending in its name to a folder of LAZ files. */
export async function writeTiles(target, across, down = across) {
  const tile = await openTile("neon.laz", SIDE, 3.7);
  const batches = [...tile.batches()];
  const format = path.extname(target).slice(1);
  const create = prepareCloudOutput(tile, { format: format || "laz", pointFormat: 1, scale: 0.01 });
  const whole = format && create(target);
  if (!whole) fs.mkdirSync(target);
  for (let i = 0; i < across * down; i++) {
    const writer = whole || create(path.join(target, `${String(i).padStart(3, "0")}.laz`));
    const [east, north] = [SIDE * (i % across), SIDE * Math.floor(i / across)];
    for (const batch of batches) {
      const [x, y] = [batch.column("x"), batch.column("y")];
      writer.write(batch.with({ x: x.map((at) => at + east), y: y.map((at) => at + north) }));
    }
    if (!whole) writer.close();
  }
  if (whole) whole.close();
  return target;
}

/** Nine tiles, or ninety. */
export const writeBlock = (folder, scale, name = "block.las") =>
  writeTiles(path.join(folder, name), ...(scale === 1 ? [3] : [9, 10]));

/**
 * A survey of 4.7 million returns in one LAZ file: hilly woods from the reference data, or else
 * made-up ones, mirrored 8 × 8 so that the ground has no step where two copies meet.
 */
export async function writeMirrored(target, side = 8) {
  const tile = await openTile("topography.laz", 286, 0.6);
  const batches = [...tile.batches()];
  const [west, south, , east, north] = surveyCloud(tile).bounds;
  const mirrored = (values, low, high, copy) =>
    values.map((at) => low + copy * (high - low) + (copy % 2 ? high - at : at - low));
  const writer = prepareCloudOutput(tile, { format: "laz", pointFormat: 1 })(target);
  for (let i = 0; i < side * side; i++) {
    for (const batch of batches) {
      const x = mirrored(batch.column("x"), west, east, i % side);
      const y = mirrored(batch.column("y"), south, north, Math.floor(i / side));
      writer.write(batch.with({ x, y }));
    }
  }
  writer.close();
  return target;
}
