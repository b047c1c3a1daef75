// Where the points really lie in a cloud that leaves most of its box empty, such as a corridor or
// two sites far apart.
import { straysOf } from "../../io/cloud/index.ts";
import type { Bounds, Cloud, Spread, Survey } from "../../io/cloud/index.ts";

/** A sample is too small to fill many squares. */
const SQUARES_ACROSS = { ofSample: 8, ofBlock: 32 };
/** Points in so few squares are separate sites, each of which may be a corridor in its turn. */
const MOST_SITES = 8;

type Coordinates = ArrayLike<number>;

/** The points that lie within `bounds`, by the squares of those bounds that hold any. */
function bySquare(bounds: Bounds, across: number, x: Coordinates, y: Coordinates): Spread[] {
  const [west, south, , east, north] = bounds;
  const [perX, perY] = [east - west, north - south].map((side) => (side > 0 ? across / side : 0));
  const counts = new Uint32Array(across ** 2);
  const [lowX, lowY, highX, highY] = [1, 1, -1, -1].map((sign) =>
    new Float64Array(counts.length).fill(sign * Infinity),
  );
  for (let i = 0; i < x.length; i++) {
    if (x[i] < west || x[i] > east || y[i] < south || y[i] > north) continue;
    const column = Math.min(across - 1, ((x[i] - west) * perX) | 0);
    const square = Math.min(across - 1, ((y[i] - south) * perY) | 0) * across + column;
    counts[square]++;
    if (x[i] < lowX[square]) lowX[square] = x[i];
    if (y[i] < lowY[square]) lowY[square] = y[i];
    if (x[i] > highX[square]) highX[square] = x[i];
    if (y[i] > highY[square]) highY[square] = y[i];
  }
  return [...counts.keys()]
    .filter((i) => counts[i] > 0)
    .map((i) => ({ points: counts[i], bounds: [lowX[i], lowY[i], 0, highX[i], highY[i], 0] }));
}

const fillsBox = (squares: Spread[], across: number) => squares.length > across ** 2 / 2;

/** Goes by the survey's sample, so it reads nothing. Strays do not count. */
export function leavesBoxEmpty(cloud: Cloud): boolean {
  const { blocks, bounds } = straysOf(cloud).rest;
  const [x, y] = [0, 1].map((axis) => blocks.flatMap(({ sample }) => sample[axis]));
  return !fillsBox(bySquare(bounds, SQUARES_ACROSS.ofSample, x, y), SQUARES_ACROSS.ofSample);
}

function divide(whole: Spread, x: Coordinates, y: Coordinates): Spread[] {
  const parts = bySquare(whole.bounds, SQUARES_ACROSS.ofBlock, x, y);
  if (parts.length < 2 || fillsBox(parts, SQUARES_ACROSS.ofBlock)) return [whole];
  return parts.length > MOST_SITES ? parts : parts.flatMap((part) => divide(part, x, y));
}

function findPatches(cloud: Cloud, block: number): Spread[] {
  const [batch] = cloud.batches({ blocks: [block], attributes: ["x", "y"] });
  return divide(straysOf(cloud).rest.blocks[block], batch.column("x"), batch.column("y"));
}

const known = new WeakMap<Survey, Spread[][]>();

/** Boxes that hold a block's points but its strays, and little empty ground. It reads the block once. */
export function patchesOf(cloud: Cloud, block: number): Spread[] {
  const { rest } = straysOf(cloud);
  if (!known.has(rest)) known.set(rest, []);
  return (known.get(rest)![block] ??= findPatches(cloud, block));
}
