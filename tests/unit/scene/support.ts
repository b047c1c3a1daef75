import { unpack } from "../../../app/common/packed.ts";
import { CloudSource } from "../../../app/engine/services/scene/cloud-source.ts";
import { CloudStore, LIMITS } from "../../../app/engine/services/scene/cloud-store.ts";
import { openCloud } from "../../../app/io/cloud/index.ts";

export { at, line, point, siteRaster, siteVector, square, UTM } from "../../e2e/support/map.ts";
export { siteCloud } from "../../e2e/support/scene.ts";

export const unpacked = async (bulk) => unpack((await bulk).bytes.buffer);

/** As the x, y and z that they stand for. */
export const positionsIn = ({ origin, positions }) =>
  Array.from({ length: positions.length / 3 }, (_, i) =>
    origin.map((offset, axis) => offset + positions[3 * i + axis]),
  );

/** A cloud that has been read with limits so low that a small one is treated as a large one. */
export async function readWith({ path }, limits) {
  const source = new CloudSource(new CloudStore(await openCloud(path), { ...LIMITS, ...limits }));
  while ((await source.prepare()) < 1);
  return source;
}

/** A camera that looks straight down on a square of `side`, from as high above `origin`. */
export const eyeAbove = (origin, side) => ({
  origin,
  matrix: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, -1, 0, 0, 0, side],
  near: side / 100,
});
