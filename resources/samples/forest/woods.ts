// A made-up wooded valley, as an aircraft's laser would see it. Positions are in metres east and
// north of its south-west corner.
import { Random } from "../../../app/math/statistics/random.ts";
import { bump, noise } from "../river/valley.ts";

export const CRS = "EPSG:25833";
export const [WEST, SOUTH] = [412000, 5640000];

export const streamAt = (y: number) => 95 + 22 * Math.sin(y / 38) + 0.15 * y;
export const trackAt = (x: number) => 170 - 0.28 * x + 9 * Math.sin(x / 31);

export function groundAt(x: number, y: number): number {
  const fromStream = x - streamAt(y);
  const sides = 26 * (1 - bump(fromStream, 110)) - 1.2 * bump(fromStream, 4);
  return 380 + 0.04 * y + sides + 2 * noise(x, y, 55) + 0.25 * noise(x, y, 9);
}

export interface Tree {
  x: number;
  y: number;
  height: number;
  radius: number;
  isConifer: boolean;
}

/** Each square of this side holds one tree at most, whose crown reaches only into the next. */
const SPACING = 7;

/** Broadleaves line the stream. Old conifers, a young plantation and a clearing lie above. */
function treeIn(column: number, row: number): Tree | undefined {
  const random = new Random(column, row + 1000);
  const [x, y] = [column, row].map((index) => (index + 0.15 + 0.7 * random.uniform()) * SPACING);
  const fromStream = Math.abs(x - streamAt(y));
  const isOpen = Math.hypot(x - 45, y - 60) < 24 + 8 * noise(x, y, 20);
  if (isOpen || fromStream < 4 || Math.abs(y - trackAt(x)) < 5 || random.uniform() < 0.07) return;
  const isConifer = fromStream > 22 + 10 * noise(x, y, 30);
  const isYoung = isConifer && x > streamAt(y) && y > trackAt(x);
  const usual = isYoung ? 11 : isConifer ? 27 + 6 * noise(x, y, 60) : 19;
  const height = usual * (1 + 0.11 * random.normal());
  const radius = Math.min(SPACING, isConifer ? 1.6 + 0.095 * height : 0.26 * height);
  return { x, y, height, radius, isConifer };
}

/** The height of a crown's surface, or 0 beside it. */
function crownAt({ height, radius, isConifer, ...stem }: Tree, x: number, y: number): number {
  const out = Math.sqrt((x - stem.x) ** 2 + (y - stem.y) ** 2) / radius;
  if (out >= 1) return 0;
  return height * (isConifer ? 1 - 0.5 * out ** 1.3 : 0.6 + 0.4 * Math.sqrt(1 - out * out));
}

const NAMES = ["x", "y", "z", "intensity", "return_number", "number_of_returns"] as const;
const [GROUND, VEGETATION] = [2, 5];

/** The points of a square, in scan lines, with their true classes, and the trees that stand in it. */
export function scanWoods(west: number, south: number, side: number, pulsesPerSquareMetre: number) {
  const [left, bottom] = [west, south].map((edge) => Math.floor(edge / SPACING) - 1);
  const squares = Math.ceil(side / SPACING) + 4;
  const trees = Array.from({ length: squares ** 2 }, (_, i) =>
    treeIn(left + (i % squares), bottom + Math.floor(i / squares)),
  );
  function canopyAt(x: number, y: number): number {
    const own = (Math.floor(y / SPACING) - bottom) * squares + Math.floor(x / SPACING) - left;
    let top = 0;
    for (let i = 0; i < 9; i++) {
      const tree = trees[own + (Math.floor(i / 3) - 1) * squares + (i % 3) - 1];
      if (tree) top = Math.max(top, crownAt(tree, x, y));
    }
    return top;
  }

  const random = new Random(west, south);
  const lines = Math.round(side * Math.sqrt(pulsesPerSquareMetre));
  const columns = [...NAMES, "classification"].map(() => [] as number[]);
  const centimetres = (value: number) => Math.floor(100 * value) / 100;
  for (let pulse = 0; pulse < lines * lines; pulse++) {
    const x = centimetres(west + (side * ((pulse % lines) + random.uniform())) / lines);
    const y = centimetres(south + (side * (Math.floor(pulse / lines) + random.uniform())) / lines);
    const [top, ground] = [canopyAt(x, y), groundAt(x, y)];
    const heights = top > 0 ? [top * (1 - 0.25 * random.uniform() ** 12)] : [];
    if (top > 0 && random.uniform() < 0.3) heights.push(top * (0.3 + 0.4 * random.uniform()));
    if (top === 0 || random.uniform() < 0.35) heights.push(0);
    heights.forEach((height, i) => {
      const z = centimetres(ground + height + 0.03 * random.normal());
      const intensity = Math.round((height ? 900 : 1600) / heights.length + 200 * random.uniform());
      [
        WEST + x,
        SOUTH + y,
        z,
        intensity,
        i + 1,
        heights.length,
        height ? VEGETATION : GROUND,
      ].forEach((value, column) => columns[column].push(value));
    });
  }
  const isInside = ({ x, y }: Tree) =>
    x >= west && x < west + side && y >= south && y < south + side;
  return {
    columns: Object.fromEntries(NAMES.map((name, i) => [name, Float64Array.from(columns[i])])),
    classification: Float64Array.from(columns[NAMES.length]),
    trees: trees.filter((tree): tree is Tree => tree !== undefined && isInside(tree)),
  };
}
