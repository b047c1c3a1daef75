// A made-up wood at the edge of a meadow, with a path through it and targets laid out on the ground.
import { Random } from "../../../app/math/statistics/random.ts";
import type { Vector3 } from "../../../app/math/geometry/space.ts";
import { noise, smoothStep } from "../river/valley.ts";
import type { ScenePoint } from "./flight.ts";

export const [WIDTH, HEIGHT] = [150, 100];

export const groundAt = (x: number, y: number) =>
  100 + 0.035 * x + 0.02 * y + 1.2 * noise(x, y, 45);

const PLACES = [
  [10, 9],
  [78, 8],
  [140, 12],
  [141, 90],
  [72, 92],
  [9, 88],
  [44, 47],
  [108, 55],
];
export const TARGETS = PLACES.map(([x, y]): Vector3 => [x, y, groundAt(x, y)]);
const TARGET_HALF_SIDE = 1;

const fromPath = (x: number, y: number) => Math.abs(y - 48 - 12 * Math.sin(x / 28 + 1.6));

interface Tree {
  x: number;
  y: number;
  height: number;
  radius: number;
  colour: Vector3;
}

function plantTrees(random: Random): Tree[] {
  const trees: Tree[] = [];
  for (let attempt = 0; attempt < 1500; attempt++) {
    const [x, y] = [WIDTH * random.uniform(), HEIGHT * random.uniform()];
    const wooded = smoothStep(35, 75, x + 25 * noise(x, y, 30));
    const height = 6 + 9 * wooded + 7 * random.uniform();
    const radius = 1.5 + 0.2 * height;
    const isClear =
      fromPath(x, y) > radius + 1 &&
      TARGETS.every((target) => Math.hypot(x - target[0], y - target[1]) > radius + 4) &&
      trees.every((tree) => Math.hypot(x - tree.x, y - tree.y) > 0.65 * (radius + tree.radius));
    if (!isClear || random.uniform() > 0.03 + wooded) continue;
    const autumn = random.uniform() ** 4;
    trees.push({
      x,
      y,
      height,
      radius,
      colour: [62 + 130 * autumn, 108 + 40 * random.uniform(), 48],
    });
  }
  return trees;
}

const TREES = plantTrees(new Random(3));
/** The trees that reach into each strip of one metre from south to north. */
const STRIPS = Array.from({ length: WIDTH }, (_, x) =>
  TREES.filter((tree) => Math.abs(tree.x - x - 0.5) < tree.radius + 0.5),
);

function groundColour(x: number, y: number): Vector3 {
  const target = TARGETS.find(
    (each) => Math.max(Math.abs(x - each[0]), Math.abs(y - each[1])) < TARGET_HALF_SIDE,
  );
  if (target) return (x - target[0]) * (y - target[1]) > 0 ? [250, 250, 250] : [225, 40, 30];
  if (fromPath(x, y) < 1.4) return [190, 172, 138];
  const dry = noise(x, y, 14);
  return [138 + 22 * dry, 156 + 8 * dry, 88];
}

/** What a camera above sees at a random place. One point in 700 is a false match, far off in height. */
export function scenePoint(random: Random): ScenePoint {
  const [x, y] = [WIDTH * random.uniform(), HEIGHT * random.uniform()];
  let [top, colour, light] = [0, groundColour(x, y), 1];
  for (const tree of STRIPS[Math.floor(x)]) {
    const [east, north] = [(x - tree.x) / tree.radius, (y - tree.y) / tree.radius];
    const dome = Math.sqrt(1 - east * east - north * north);
    const height = tree.height * (0.55 + 0.45 * dome);
    if (height > top)
      [top, colour, light] = [height, tree.colour, 0.6 + 0.45 * dome - 0.2 * (east + north)];
  }
  const roughness = top > 0 ? 0.35 : 0.03;
  const stray =
    random.below(700) === 0 ? (random.below(2) ? 1 : -1) * (4 + 36 * random.uniform()) : 0;
  const shade = light * (0.94 + 0.12 * random.uniform());
  return {
    position: [x, y, groundAt(x, y) + top + roughness * random.normal() + stray],
    colour: colour.map((band) => Math.min(255, Math.round(band * shade))) as Vector3,
  };
}
