// The points of a cloud that the 3D view draws.
import { narrowed } from "../../../common/packed.ts";
import type { CloudPoints, CloudQuestion, Eye } from "../../../contract/services/scene.ts";
import { gather } from "../../../io/cloud/index.ts";
import { choosePoints, type Region } from "./choosing.ts";
import type { CloudSource } from "./cloud-source.ts";
import { positionsOf } from "./positions.ts";

/** Points are taken this far beyond the edges of the view, so that none is cut in half. */
const SPARE = 1.05;

const EVENLY: Region = { most: () => 1, weigh: ({ x }) => new Float64Array(x.length).fill(1) };

/** By the inverse square of the depth, which gives each part of the screen about as many points. */
function seenBy({ origin: [x0, y0, z0], matrix: m, near }: Eye): Region {
  const clip = (row: number, x: number, y: number, z: number) =>
    m[row] * (x - x0) + m[row + 4] * (y - y0) + m[row + 8] * (z - z0) + m[row + 12];
  return {
    weigh({ x, y, z }) {
      const weights = new Float64Array(x.length);
      for (let i = 0; i < x.length; i++) {
        const depth = clip(3, x[i], y[i], z[i]);
        if (!(Math.abs(clip(0, x[i], y[i], z[i])) <= SPARE * depth)) continue;
        if (!(Math.abs(clip(1, x[i], y[i], z[i])) <= SPARE * depth)) continue;
        weights[i] = 1 / Math.max(near, depth) ** 2;
      }
      return weights;
    },
    most({ min, max }) {
      const corners = Array.from({ length: 8 }, (_, i) => {
        const [x, y, z] = min.map((low, axis) => (i & (1 << axis) ? max[axis] : low));
        return [0, 1, 3].map((row) => clip(row, x, y, z));
      });
      const isBeyond = (axis: number, side: number) =>
        corners.every((corner) => side * corner[axis] > SPARE * corner[2]);
      if ([0, 1].some((axis) => isBeyond(axis, 1) || isBeyond(axis, -1))) return 0;
      return 1 / Math.max(near, Math.min(...corners.map((corner) => corner[2])) || 0) ** 2;
    },
  };
}

const greatestDivisor = (a: number, b: number): number => (b ? greatestDivisor(b, a % b) : a);

/** Steps of the golden section visit every place once, and stay evenly spread all the way. */
function spreadOrder(count: number): Uint32Array {
  let step = Math.ceil(0.618034 * count);
  while (count > 1 && greatestDivisor(count, step) > 1) step++;
  const order = new Uint32Array(count);
  for (let i = 1; i < count; i++) order[i] = (order[i - 1] + step) % count;
  return order;
}

export async function pointsOf(
  source: CloudSource,
  { crs, attribute, budget, eye }: CloudQuestion & { budget: number; eye?: Eye },
  signal?: AbortSignal,
): Promise<CloudPoints> {
  const region = eye ? seenBy(eye) : EVENLY;
  // An even sample's size varies by its square root, so six times that is margin enough.
  const share = (budget + 6 * Math.sqrt(budget) + 20) / source.info.count!;
  const isEven = !eye && !source.cloud.isCollection && source.store.isReadThrough;
  const enough = isEven && share < 1 ? share : undefined;
  const chosen = await choosePoints(source, { crs, attribute, budget, region, enough }, signal);
  const order = spreadOrder(chosen.x.length);
  const [x, y, z] = [chosen.x, chosen.y, chosen.z].map((axis) => gather(axis, order));
  return {
    ...positionsOf(x, y, z, eye?.origin),
    values: narrowed(gather(chosen.values, order)),
    indices: narrowed(gather(chosen.indices, order)),
    share: Number.isFinite(chosen.limit) ? chosen.limit : null,
  };
}
